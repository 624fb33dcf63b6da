-- Shows the code lenses of the buffers in sight, and keeps them fresh.
--
-- An edit to one file may change the lenses of any other, and Neovim does not follow that. 0.11 never asks again by
-- itself. 0.12 ignores the server's call to do so for a buffer that has been edited, and cannot be handed lenses.
-- So the plugin asks for them itself. On 0.12 it draws them too; there, running a lens needs no stored ones.

local M = {}

local namespace = vim.api.nvim_create_namespace('hornlens.lens')

---Its functions differ between the releases.
local codelens = vim.lsp.codelens --[[@as table<string, function?>]]

---@param buffer integer
function M.clear(buffer)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
end

---Whether the user has turned on the lenses of Neovim 0.12, which must not be doubled.
---@param client vim.lsp.Client
---@param buffer integer
---@return boolean
local function is_shown_by_neovim(client, buffer)
  return codelens.is_enabled ~= nil and codelens.is_enabled({ bufnr = buffer, client_id = client.id }) == true
end

---Puts the titles at the ends of their lines, as Neovim 0.11 does.
---@param buffer integer
---@param lenses lsp.CodeLens[]
local function draw(buffer, lenses)
  ---@type table<integer, string[]>
  local titles = {}
  for _, lens in ipairs(lenses) do
    local line = lens.range.start.line
    titles[line] = titles[line] or {}
    table.insert(titles[line], assert(lens.command).title)
  end
  M.clear(buffer)
  for line, on_line in pairs(titles) do
    vim.api.nvim_buf_set_extmark(buffer, namespace, line, 0, {
      virt_text = { { table.concat(on_line, ' | '), 'LspCodeLens' } },
      hl_mode = 'combine',
      strict = false,
    })
  end
end

---@param client vim.lsp.Client
---@param buffer integer
---@param lenses lsp.CodeLens[]
local function show(client, buffer, lenses)
  if codelens.enable then
    draw(buffer, is_shown_by_neovim(client, buffer) and {} or lenses)
  else
    assert(codelens.save)(lenses, buffer, client.id)
    assert(codelens.display)(lenses, buffer, client.id)
  end
end

---@param client vim.lsp.Client
function M.refresh(client)
  for buffer in pairs(vim.g.hornlens_code_lens ~= false and client.attached_buffers or {}) do
    if is_shown_by_neovim(client, buffer) then
      M.clear(buffer)
    elseif #vim.fn.win_findbuf(buffer) > 0 then
      local params, tick = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, vim.b[buffer].changedtick
      client:request('textDocument/codeLens', params, function(failure, lenses)
        if not failure and client.attached_buffers[buffer] and vim.b[buffer].changedtick == tick then
          show(client, buffer, lenses or {})
        end
      end, buffer)
    end
  end
end

return M
