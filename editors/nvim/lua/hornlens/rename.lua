-- Starts the rename of a name that a refactoring has made up.

local selections = require('hornlens.selection')

local M = {}

---@param client vim.lsp.Client
---@param place { uri: string, position: lsp.Position }
function M.start(client, place)
  local location = { uri = place.uri, range = { start = place.position, ['end'] = place.position } }
  vim.lsp.util.show_document(location, selections.encoding(client), { reuse_win = true })
  -- A rename sends only its own buffer's pending changes. A request that names no buffer sends them all.
  local params = { textDocument = { uri = place.uri }, position = place.position }
  client:request('textDocument/prepareRename', params, function()
    vim.cmd.redraw()
    vim.lsp.buf.rename(nil, { name = client.name })
  end)
end

return M
