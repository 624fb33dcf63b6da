-- A second Neovim with the plugin, driven by keys as a user would drive it.

local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')

local Editor = {}
Editor.__index = Editor

function Editor.start(files, options)
  local folder = vim.fn.tempname()
  vim.fn.mkdir(folder .. '/project/.git', 'p')
  for name, text in pairs(files) do
    vim.fn.writefile(vim.split(text, '\n'), folder .. '/project/' .. name)
  end
  -- The set-up that the manual gives.
  vim.fn.writefile({
    ('vim.opt.runtimepath:append(%q)'):format(plugin),
    ((options.init or ''):gsub('\n', ' ')),
    "vim.lsp.enable('hornlens')",
    'NOTES = {}',
    'vim.notify = function(message) table.insert(NOTES, message) end',
  }, folder .. '/init.lua')
  vim.fn.mkdir(folder .. '/bin')
  assert(vim.uv.fs_symlink(assert(vim.env.HORNLENS, 'set HORNLENS'), folder .. '/bin/hornlens'))
  local command = { vim.v.progpath, '-u', folder .. '/init.lua', '-i', 'NONE', '-n', '--embed', '--headless' }
  local channel = vim.fn.jobstart(command, {
    rpc = true,
    cwd = folder .. '/project',
    env = { PATH = folder .. '/bin:' .. vim.env.PATH, XDG_DATA_HOME = folder .. '/data' },
  })
  return setmetatable({ channel = channel }, Editor)
end

function Editor:stop()
  vim.fn.jobstop(self.channel)
end

function Editor:lua(code, ...)
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { ... })
end

function Editor:keys(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

---Waits until a Lua expression, as a string, holds each of the given texts.
function Editor:expect(expression, ...)
  local texts, seen = { ... }, nil
  local found = vim.wait(tonumber(vim.env.PATIENCE or 30000), function()
    if vim.rpcrequest(self.channel, 'nvim_get_mode').blocking then
      return false
    end
    seen = tostring(self:lua('return ' .. expression))
    return vim.iter(texts):all(function(text)
      return seen:find(text, 1, true) ~= nil
    end)
  end, 5)
  assert(found, ('expected %s in:\n%s'):format(vim.inspect(texts), seen))
  return seen
end

function Editor:open(name)
  self:keys(':edit ' .. name .. '<CR>')
  self:expect("vim.fn.expand('%:t') .. ' ' .. #vim.lsp.get_clients({ bufnr = 0 })", vim.fs.basename(name) .. ' 1')
end

Editor.TEXT = [[table.concat(vim.fn.getline(1, '$'), '\n')]]
Editor.NOTES = [[table.concat(NOTES, '\n')]]
Editor.PINS = "#vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('hornlens.pin'), 0, -1, {})"
Editor.DIAGNOSTICS = [['<' .. vim.iter(vim.diagnostic.get(0)):map(function(d)
  return ('%d %s %s: %s'):format(d.lnum + 1, vim.diagnostic.severity[d.severity], d.code, d.message)
end):join('\n') .. '>']]
Editor.FLOAT = [[vim.iter(vim.api.nvim_list_wins()):map(function(window)
  local config = vim.api.nvim_win_get_config(window)
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
  return config.relative ~= '' and (config.title and config.title[1][1] or '') .. table.concat(lines, '\n') or nil
end):join('\n')]]
Editor.SCREEN = [[(function()
  vim.cmd.redraw()
  return vim.iter(vim.fn.range(1, vim.o.lines)):map(function(row)
    return vim.iter(vim.fn.range(1, vim.o.columns)):map(function(col) return vim.fn.screenstring(row, col) end):join('')
  end):join('\n')
end)()]]
Editor.QUICKFIX = [['<' .. vim.iter(vim.fn.getqflist()):map(function(item)
  return ('%s:%d %s'):format(vim.fs.basename(vim.fn.bufname(item.bufnr)), item.lnum, item.text)
end):join('\n') .. '>']]

---Presses the keys that open a menu of code actions, and picks the one of a kind or with a command.
function Editor:act(keys, wanted)
  self:lua(
    [[local wanted = ...
    vim.ui.select = function(items, _, choose)
      choose((assert(vim.iter(items):find(function(item)
        return item.action.kind == wanted or vim.tbl_get(item.action, 'command', 'command') == wanted
      end), 'no such action')))
    end]],
    wanted
  )
  self:keys(keys)
end

return Editor
