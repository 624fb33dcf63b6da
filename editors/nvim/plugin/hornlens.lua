-- The :Hornlens command, completion, inlay hints, and tree-sitter highlighting once the parser is installed.

if vim.g.loaded_hornlens then
  return
end
vim.g.loaded_hornlens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Hornlens needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

local ACTIONS = { 'run', 'load', 'test', 'tree', 'unify', 'generalize', 'pin', 'unpin', 'install-parser' }

---@param command vim.api.keyset.create_user_command.command_args
local function dispatch(command)
  local action, rest = vim.trim(command.args):match('^([%w-]*)%s*(.*)$')
  ---@cast rest string
  if action == 'run' or action == 'tree' then
    local start = action == 'run' and require('hornlens.toplevel').run or require('hornlens.tree').open
    return start(rest ~= '' and rest or nil)
  end
  -- A goal may hold `|` and `"`, so only the other actions end there.
  local word, ending = rest:match('^([^|"]-)%s*([|"].*)$')
  word = word or rest
  if action == 'test' and (word == '' or word == 'here') then
    require('hornlens.plunit').run(word == 'here')
  elseif action == 'test' then
    vim.notify(':Hornlens test takes `here` or nothing', vim.log.levels.ERROR)
  elseif word ~= '' or not vim.list_contains(ACTIONS, action) then
    vim.notify(':Hornlens takes one of: ' .. table.concat(ACTIONS, ', '), vim.log.levels.ERROR)
  elseif action == 'load' then
    require('hornlens.toplevel').load()
  elseif action == 'install-parser' then
    require('hornlens.parser').install()
  else
    require('hornlens')[action](require('hornlens.selection').of_command(command))
  end
  if ending and vim.startswith(ending, '|') then
    vim.cmd(ending:sub(2))
  end
end

vim.api.nvim_create_user_command('Hornlens', dispatch, {
  desc = 'Run or explain a Prolog query, run tests, or unify, generalize or pin terms',
  nargs = '*',
  range = true,
  complete = function(start, line)
    local action = line:match('Horn%a*%s+(%S+)%s')
    return vim.tbl_filter(function(word)
      return vim.startswith(word, start)
    end, action == 'test' and { 'here' } or action and {} or ACTIONS)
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

-- Answers to queries are inlay hints, which Neovim does not show by itself. This is not scheduled,
-- so that the user's own `on_attach` comes later and has the last word.
vim.api.nvim_create_autocmd('LspAttach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'hornlens' and vim.g.hornlens_inlay_hints ~= false then
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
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

local HIGHLIGHTS = {
  HornlensPin = 'LspReferenceText',
  HornlensTreeGoal = 'Function',
  HornlensTreeClash = 'Comment',
  HornlensTreePruned = 'DiagnosticDeprecated',
  HornlensTreeFail = 'DiagnosticError',
  HornlensTreeAnswer = 'DiagnosticOk',
  HornlensTreeError = 'DiagnosticError',
  HornlensTreeStopped = 'DiagnosticWarn',
}

local function define_highlights()
  for name, link in pairs(HIGHLIGHTS) do
    vim.api.nvim_set_hl(0, name, { link = link, default = true })
  end
end
define_highlights()
vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })
