-- The :Hornlens command, completion, inlay hints, code lenses, and tree-sitter highlighting once it is installed.

if vim.g.loaded_hornlens then
  return
end
vim.g.loaded_hornlens = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('Hornlens needs Neovim 0.11 or later.', vim.log.levels.ERROR)
  return
end

---For each action with a module of its own, that module and its function.
---@type table<string, [string, string]>
local DELEGATED = {
  ['repeat'] = { 'hornlens.repeats', 'here' },
  repeats = { 'hornlens.repeats', 'list' },
  search = { 'hornlens.search', 'search' },
  replace = { 'hornlens.search', 'replace' },
  arguments = { 'hornlens.arguments', 'change' },
  move = { 'hornlens.move', 'move' },
  explain = { 'hornlens.explain', 'explain' },
}

local ACTIONS = { 'run', 'load', 'test', 'tree', 'unify', 'generalize', 'pin', 'unpin', 'install-parser' }
vim.list_extend(ACTIONS, vim.fn.sort(vim.tbl_keys(DELEGATED)))

---@param action string
---@param command vim.api.keyset.create_user_command.command_args
---@param text string?
local function delegate(action, command, text)
  local client, module, name = require('hornlens.server').client(), unpack(DELEGATED[action])
  if client then
    require(module)[name](client, require('hornlens.selection').of_command(command), text)
  end
end

---@param command vim.api.keyset.create_user_command.command_args
local function dispatch(command)
  local action, rest = vim.trim(command.args):match('^([%w-]*)%s*(.*)$')
  ---@cast action string
  ---@cast rest string
  local text = rest ~= '' and rest or nil
  if action == 'run' or action == 'tree' then
    local start = action == 'run' and require('hornlens.toplevel').run or require('hornlens.tree').open
    return start(text)
  elseif action == 'search' or action == 'arguments' or action == 'move' then
    return delegate(action, command, text)
  end
  -- A term may hold `|` and `"`, so only the other actions end there.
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
  elseif vim.list_contains(vim.tbl_keys(DELEGATED), action) then
    delegate(action, command)
  elseif action == 'install-parser' then
    require('hornlens.parser').install()
  else
    assert(require('hornlens')[action])(require('hornlens.selection').of_command(command))
  end
  if ending and vim.startswith(ending, '|') then
    vim.cmd(ending:sub(2))
  end
end

vim.api.nvim_create_user_command('Hornlens', dispatch, {
  desc = 'Run or explain a Prolog query, run tests, compare terms, fold repeats, or search and rewrite',
  nargs = '*',
  range = true,
  complete = function(start, line)
    local action = line:match('Horn%a*%s+(%S+)%s')
    if action == 'move' then
      return vim.fn.getcompletion(start, 'file')
    end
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

-- An edit to one file may change the lenses of any other.
vim.api.nvim_create_autocmd({ 'LspNotify', 'BufWinEnter' }, {
  group = group,
  callback = function(event)
    local sent = event.data
    if not sent or vim.startswith(sent.method, 'textDocument/did') then
      local filter = sent and { id = sent.client_id, name = 'hornlens' } or { bufnr = event.buf, name = 'hornlens' }
      for _, client in ipairs(package.loaded['vim.lsp'] and vim.lsp.get_clients(filter) or {}) do
        require('hornlens.lens').refresh(client)
      end
    end
  end,
})

vim.api.nvim_create_autocmd('LspDetach', {
  group = group,
  callback = function(event)
    local client = vim.lsp.get_client_by_id(event.data.client_id)
    if client and client.name == 'hornlens' then
      require('hornlens.lens').clear(event.buf)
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
