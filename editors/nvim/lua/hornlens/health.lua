-- :checkhealth hornlens

local M = {}

local function check_server()
  vim.health.start('Server')
  local configs = vim.lsp.config --[[@as table<string, vim.lsp.Config>]]
  local command = configs.hornlens.cmd
  local program = type(command) == 'table' and command[1] or nil
  if not program then
    vim.health.info('`cmd` is a function, so the program was not checked')
  elseif vim.fn.executable(program) == 0 then
    vim.health.error(('There is no program `%s`'):format(program), {
      'Install the wheel with pip, or run `cargo install --path .` in the Hornlens checkout, or',
      "name the program: vim.lsp.config('hornlens', { cmd = { '/path/to/hornlens', 'serve', '--stdio' } })",
    })
  else
    local result = vim.system({ program, '--version' }, { text = true }):wait(5000)
    local version = vim.trim(result.stdout or '')
    if result.code == 0 and vim.startswith(version, 'hornlens') then
      vim.health.ok(('%s (%s)'):format(version, vim.fn.exepath(program)))
    else
      vim.health.error(('`%s --version` does not answer as Hornlens: %s%s'):format(program, version, result.stderr))
    end
  end
  -- Neovim 0.11.0 and 0.11.1 cannot be asked.
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('hornlens') then
    vim.health.warn('The server is not enabled', "Add vim.lsp.enable('hornlens') to your configuration")
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'hornlens' })) do
    vim.health.ok('Running for ' .. (client.root_dir or 'single files'))
  end
end

local function check_parser()
  vim.health.start('Tree-sitter parser (optional)')
  local parser = require('hornlens.parser')
  if not parser.is_installed() then
    vim.health.info('Not installed. `:Hornlens install-parser` needs only a C compiler')
    return
  end
  local loaded, query = pcall(vim.treesitter.query.get, parser.LANGUAGE, 'highlights')
  if not loaded or not query then
    vim.health.error('It does not load: ' .. tostring(query or 'no queries'), 'Run `:Hornlens install-parser`')
  elseif not parser.is_current() then
    vim.health.warn('It is from another version of the plugin', 'Run `:Hornlens install-parser`')
  else
    vim.health.ok('The parser and its queries are current')
  end
end

function M.check()
  check_server()
  check_parser()
end

return M
