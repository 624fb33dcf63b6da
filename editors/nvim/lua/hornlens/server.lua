-- Sends the server's commands, and tells the user of a refusal.

local M = {}

---@param message string
function M.warn(message)
  vim.notify('Hornlens: ' .. message, vim.log.levels.WARN)
end

---The client of the current buffer. Without one, the user is told where to look.
---@return vim.lsp.Client?
function M.client()
  local client = vim.lsp.get_clients({ name = 'hornlens', bufnr = 0 })[1]
  if not client then
    vim.notify('Hornlens is not attached to this buffer. See :checkhealth hornlens', vim.log.levels.WARN)
  end
  return client
end

---Runs a command on a buffer, whose `uri` is added to the argument.
---@param client vim.lsp.Client
---@param buffer integer
---@param command string
---@param argument table
---@param on_result fun(result: any)
---@param on_refusal? fun(message: string) A warning, if not given.
---@return integer? request
function M.ask(client, buffer, command, argument, on_result, on_refusal)
  local arguments = { vim.tbl_extend('keep', argument, { uri = vim.uri_from_bufnr(buffer) }) }
  local params = { command = command, arguments = arguments }
  local _, request = client:request('workspace/executeCommand', params, function(failure, result)
    if failure then
      (on_refusal or M.warn)(failure.message)
    else
      on_result(result)
    end
  end, buffer)
  return request
end

return M
