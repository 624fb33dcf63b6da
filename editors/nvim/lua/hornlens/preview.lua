-- A window that shows a change before it is made.

local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

local NAME = 'hornlens://preview'

---@class hornlens.Page
---@field lines string[]
---@field filetype string
---@field hint string For the window's bar.
---@field action fun(line: integer): lsp.CodeAction? What <CR> applies on a line.

local function close()
  if vim.fn.bufexists(NAME) == 1 then
    vim.api.nvim_buf_delete(vim.fn.bufnr(NAME), { force = true })
  end
end

---Runs a command, and shows the page of its result.
---@param client vim.lsp.Client
---@param command string
---@param argument table
---@param page_of fun(result: any): hornlens.Page? Without a page, it has told the user why.
function M.open(client, command, argument, page_of)
  server.request(client, command, { argument }, function(result)
    close()
    local page = page_of(result)
    if not page then
      return
    end
    local origin, buffer = vim.api.nvim_get_current_win(), vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, NAME)
    vim.api.nvim_buf_set_lines(buffer, 0, -1, false, page.lines)
    vim.api.nvim_open_win(buffer, true, { split = 'below' })
    vim.cmd('setlocal bufhidden=wipe nomodifiable nonumber norelativenumber nospell nofoldenable linebreak')
    vim.bo[buffer].filetype, vim.wo[0][0].winbar = page.filetype, page.hint .. ', q closes'
    vim.keymap.set('n', 'q', close, { buffer = buffer, nowait = true })
    vim.keymap.set('n', '<CR>', function()
      local line = vim.fn.line('.')
      -- The edit must be fresh, and must be the one that the user has seen.
      server.request(client, command, { argument }, function(again)
        local fresh = vim.api.nvim_buf_is_valid(buffer) and page_of(again)
        local action = fresh and fresh.action(line)
        if not fresh then
          return close()
        elseif not vim.deep_equal(fresh.lines, page.lines) then
          M.open(client, command, argument, page_of)
          return server.warn('The code has changed since the preview, so nothing was applied.')
        elseif not action or not action.edit then
          return server.warn(action and action.disabled and action.disabled.reason or 'This line has nothing to apply.')
        end
        close()
        vim.fn.win_gotoid(origin)
        vim.lsp.util.apply_workspace_edit(action.edit, selections.encoding(client))
        if action.command then
          client:exec_cmd(action.command)
        end
      end)
    end, { buffer = buffer })
  end)
end

return M
