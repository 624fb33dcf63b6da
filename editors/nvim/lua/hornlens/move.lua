-- :Hornlens move: moves the buffer's file, and updates the loads that name it or that it has.

local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

---@param path string
---@return boolean
local function is_writable_folder(path)
  return vim.fn.filewritable(path) > 1
end

---@param client vim.lsp.Client
---@param old string
---@param given string
local function move(client, old, given)
  local new = vim.fs.normalize(vim.fn.fnamemodify(given, ':p'), { expand_env = false })
  if vim.fn.isdirectory(new) == 1 or given:find('[/\\]$') then
    new = vim.fs.joinpath(new, vim.fs.basename(old))
  end
  if #vim.fn.getftype(new) > 0 or vim.fn.bufloaded(new) == 1 then
    return server.warn(new .. ' exists already')
  end
  -- The move must not fail once the loads are changed.
  local folder = vim.fs.dirname(new)
  pcall(vim.fn.mkdir, folder, 'p')
  if not (is_writable_folder(folder) and is_writable_folder(vim.fs.dirname(old))) then
    return server.warn('the file cannot be moved to ' .. folder)
  end
  local files = { { oldUri = vim.uri_from_fname(old), newUri = vim.uri_from_fname(new) } }
  client:request('workspace/willRenameFiles', { files = files }, function(failure, edit)
    if failure then
      return server.warn(failure.message)
    elseif edit then
      vim.lsp.util.apply_workspace_edit(edit, selections.encoding(client))
    end
    vim.lsp.util.rename(old, new)
  end)
end

---@param client vim.lsp.Client
---@param selection hornlens.Selection
---@param given string? The new path, or a folder. Asked for, if not given.
function M.move(client, selection, given)
  local old = vim.api.nvim_buf_get_name(selection.buffer)
  if #vim.fn.getftype(old) == 0 then
    server.warn('write the file first')
  elseif given then
    move(client, old, given)
  else
    server.prompt('Move to: ', vim.fn.fnamemodify(old, ':.'), function(answer)
      move(client, old, answer)
    end)
  end
end

return M
