-- The :Hornlens command, completion, and tree-sitter highlighting once the parser is installed.

if vim.g.loaded_hornlens then
  return
end
vim.g.loaded_hornlens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Hornlens needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

local ACTIONS = { 'unify', 'generalize', 'pin', 'unpin', 'install-parser' }

vim.api.nvim_create_user_command('Hornlens', function(command)
  local action = vim.trim(command.args)
  if action == 'install-parser' then
    require('hornlens.parser').install()
  elseif vim.list_contains(ACTIONS, action) then
    assert(require('hornlens')[action])(require('hornlens.selection').of_command(command))
  else
    vim.notify(':Hornlens takes one of: ' .. table.concat(ACTIONS, ', '), vim.log.levels.ERROR)
  end
end, {
  desc = 'Unify, generalize or pin Prolog terms',
  nargs = '?',
  range = true,
  bar = true,
  complete = function(start)
    return vim.tbl_filter(function(action)
      return vim.startswith(action, start)
    end, ACTIONS)
  end,
})

local group = vim.api.nvim_create_augroup('hornlens', {})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = 'prolog',
  callback = function(event)
    require('hornlens.parser').attach(event.buf)
  end,
})

-- With this, CTRL-Y fills in an item's arguments and adds its import. The first call for a buffer
-- decides the options, so a call in the user's own configuration gets to go first.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = vim.schedule_wrap(function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'hornlens' and vim.api.nvim_buf_is_loaded(event.buf) then
      vim.lsp.completion.enable(true, client.id, event.buf)
    end
  end),
})

local function define_highlights()
  vim.api.nvim_set_hl(0, 'HornlensPin', { link = 'LspReferenceText', default = true })
end
define_highlights()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })
