-- What is needed before the user's own Prolog starts: a written file, and a command line.

local server = require('hornlens.server')

local M = {}

---The result of `hornlens.commandLine`.
---@class hornlens.CommandLine
---@field system string
---@field program string
---@field installed? string Where the server has found the program, whether or not it is on the PATH.
---@field args string[]
---@field input? string
---@field marker? string

---Writes the current buffer if it is modified. Gives its client if Prolog can then load what the user sees.
---@return vim.lsp.Client?
function M.save()
  local client = server.client()
  if not client then
    return nil
  end
  local written, failure = pcall(vim.cmd.update, { mods = { silent = true } })
  if not written or vim.bo.modified then
    server.warn('Prolog loads the file from the disk, and it could not be written. ' .. tostring(failure))
    return nil
  end
  for buffer in pairs(client.attached_buffers) do
    if vim.bo[buffer].modified then
      server.warn(vim.fn.bufname(buffer) .. ' has unsaved changes, which Prolog does not see.')
    end
  end
  return client
end

---Calls `start` with a command to be run without a shell, and the folder to run it in.
---@param client vim.lsp.Client
---@param buffer integer
---@param request { action: string, goal?: string, unit?: string, test?: string }
---@param start fun(command: string[], folder: string, line: hornlens.CommandLine)
function M.command(client, buffer, request, start)
  local folder = vim.fs.dirname(vim.api.nvim_buf_get_name(buffer))
  server.ask(client, buffer, 'hornlens.commandLine', request, function(line)
    local name = tostring(vim.g.hornlens_prolog or line.program)
    local program = vim.fn.exepath(vim.startswith(name, '~') and vim.fs.normalize(name) or name)
    if program == '' and line.installed and not vim.g.hornlens_prolog then
      program = vim.fn.exepath(line.installed)
    end
    if program == '' then
      local advice = 'There is no program `%s`. Install %s, or set vim.g.hornlens_prolog to its path.'
      server.warn(advice:format(name, line.system))
    else
      start(vim.list_extend({ vim.fs.abspath(program) }, line.args), folder, line)
    end
  end)
end

return M
