-- Keeps the code lenses of the buffers in sight fresh, which Neovim 0.11 does not do.

local M = {}

---`vim.lsp.codelens.refresh` does nothing while a request is under way, and so would miss the last edit.
---@param client vim.lsp.Client
function M.refresh(client)
  for buffer in pairs(vim.g.hornlens_code_lens ~= false and client.attached_buffers or {}) do
    if #vim.fn.win_findbuf(buffer) > 0 then
      local params, tick = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }, vim.b[buffer].changedtick
      client:request('textDocument/codeLens', params, function(failure, lenses)
        if not failure and client.attached_buffers[buffer] and vim.b[buffer].changedtick == tick then
          vim.lsp.codelens.save(lenses, buffer, client.id)
          vim.lsp.codelens.display(lenses, buffer, client.id)
        end
      end, buffer)
    end
  end
end

return M
