-- Sends the server's commands, asks the user for their arguments, and tells of a refusal.

local M = {}

---@param message string
function M.warn(message)
  vim.notify('Hornlens: ' .. message, vim.log.levels.WARN)
end

---An empty answer cancels.
---@param prompt string
---@param default string
---@param on_answer fun(answer: string)
function M.prompt(prompt, default, on_answer)
  vim.ui.input({ prompt = prompt, default = default }, function(answer)
    if answer and answer:find('%S') then
      on_answer(answer)
    end
  end)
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

---Runs a command. It names no buffer to Neovim, which then first sends the pending changes of all.
---@param client vim.lsp.Client
---@param command string
---@param arguments table[]
---@param on_result fun(result: any)
---@param on_refusal? fun(message: string) A warning, if not given.
---@return integer? request
function M.request(client, command, arguments, on_result, on_refusal)
  local params = { command = command, arguments = arguments }
  local _, request = client:request('workspace/executeCommand', params, function(failure, result)
    if failure then
      (on_refusal or M.warn)(failure.message)
    else
      on_result(result)
    end
  end)
  return request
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
  return M.request(client, command, arguments, on_result, on_refusal)
end

return M
