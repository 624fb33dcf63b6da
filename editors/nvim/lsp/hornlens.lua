-- The configuration that `vim.lsp.enable('hornlens')` finds.

---@param context { client_id: integer }
---@return vim.lsp.Client
local function client_of(context)
  return assert(vim.lsp.get_client_by_id(context.client_id))
end

---Keeps the plugin's pin in step with the server's when a code action pins or unpins.
---@param command lsp.Command
---@param context { client_id: integer }
local function relay(command, context)
  local locations = command.arguments --[=[@as lsp.Location[]?]=]
  require('hornlens').execute(client_of(context), command.command, locations or {})
end

---@type vim.lsp.Config
return {
  cmd = { 'hornlens', 'serve', '--stdio' },
  filetypes = { 'prolog' },
  root_markers = { 'hornlens.toml', 'pack.pl', '.git' },
  capabilities = {
    -- Neovim applies `documentChanges` without saying so, and a fold needs them to create a file.
    workspace = { codeLens = { refreshSupport = true }, workspaceEdit = { documentChanges = true } },
    textDocument = { publishDiagnostics = { codeDescriptionSupport = true } },
    experimental = { hornlensStatus = true, hornlensRename = true },
  },
  handlers = {
    ['hornlens/status'] = function(_, status)
      require('hornlens.status').update(status)
    end,
    -- Neovim's own handler keeps the old hints if the screen is drawn before the new ones come.
    ['workspace/inlayHint/refresh'] = function(_, _, context)
      for buffer in pairs(client_of(context).attached_buffers) do
        if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) and #vim.fn.win_findbuf(buffer) > 0 then
          vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
        end
      end
      return vim.NIL
    end,
    ['workspace/codeLens/refresh'] = function(failure, params, context)
      require('hornlens.lens').refresh(client_of(context))
      -- Neovim 0.12 has a handler too, for the buffers in which the user has turned on its own lenses.
      local own = vim.lsp.handlers['workspace/codeLens/refresh']
      return own and own(failure, params, context) or vim.NIL
    end,
  },
  commands = {
    ['hornlens.pin'] = relay,
    ['hornlens.unpin'] = relay,
    ['hornlens.unify'] = relay,
    ['hornlens.generalize'] = relay,
    ['hornlens.showRepeat'] = function(command, context)
      require('hornlens.repeats').show(client_of(context), command.arguments[1])
      -- Neovim 0.11 hides a lens that is run.
      require('hornlens.lens').refresh(client_of(context))
    end,
    ['hornlens.startRename'] = function(command, context)
      require('hornlens.rename').start(client_of(context), command.arguments[1])
    end,
  },
}
