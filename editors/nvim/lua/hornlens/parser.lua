-- Installs the tree-sitter parser and its queries from the checkout that holds this plugin.

local M = {}

-- Not "prolog": another grammar has that name, and its queries do not fit this one.
M.LANGUAGE = 'hornlens'

local this_file = assert(debug.getinfo(1, 'S')).source:sub(2)
local checkout = vim.fn.fnamemodify(vim.fn.resolve(this_file), ':p:h:h:h:h:h')
local sources = vim.fs.joinpath(checkout, 'grammar', 'src')
local site = vim.fs.joinpath(vim.fn.stdpath('data') --[[@as string]], 'site')
local library = vim.fs.joinpath(site, 'parser', M.LANGUAGE .. '.so')
local queries = vim.fs.joinpath(site, 'queries', M.LANGUAGE)
local stamp = vim.fs.joinpath(queries, 'sources.sha256')

---@param path string
---@return boolean
local function exists(path)
  return vim.fn.getftype(path) ~= ''
end

---@return string[]
local function query_files()
  local files = {}
  for name in vim.fs.dir(vim.fs.joinpath(checkout, 'queries')) do
    table.insert(files, vim.fs.joinpath(checkout, 'queries', name))
  end
  return files
end

---@return string[]
local function c_files()
  return { vim.fs.joinpath(sources, 'parser.c'), vim.fs.joinpath(sources, 'scanner.c') }
end

---@return string
local function fingerprint()
  local texts = vim.tbl_map(function(file)
    return exists(file) and table.concat(vim.fn.readfile(file), '\n') or ''
  end, vim.list_extend(c_files(), query_files()))
  return vim.fn.sha256(table.concat(texts))
end

---@return boolean
function M.is_installed()
  return exists(library)
end

---Whether what is installed was made from the checkout as it is now.
---@return boolean
function M.is_current()
  return exists(stamp) and vim.fn.readfile(stamp)[1] == fingerprint()
end

---Highlights a buffer with the parser, if that is installed.
---@param buffer integer
function M.attach(buffer)
  if not M.is_installed() or not vim.treesitter.language.add(M.LANGUAGE, { path = library }) then
    return
  end
  vim.treesitter.language.register(M.LANGUAGE, 'prolog')
  if vim.g.hornlens_highlight ~= false then
    vim.treesitter.start(buffer, M.LANGUAGE)
  end
end

---@return string? failure
local function build()
  if not exists(sources) then
    return ('there is no %s. Load the plugin from a whole checkout of Hornlens.'):format(sources)
  end
  local command = vim.split(vim.env.CC or 'cc', '%s+', { trimempty = true })
  if vim.fn.executable(command[1] or '') == 0 then
    return ('there is no C compiler "%s". Install one, or name it in $CC.'):format(command[1] or '')
  end
  vim.fn.mkdir(vim.fs.dirname(library), 'p')
  vim.fn.mkdir(queries, 'p')
  -- A running Neovim may have the old library mapped, so it is replaced and not overwritten.
  local fresh = vim.fs.joinpath(site, M.LANGUAGE .. '-parser.tmp')
  vim.list_extend(command, { '-shared', '-fPIC', '-O2', '-std=c11', '-I', sources, '-o', fresh })
  table.insert(command, '-Dtree_sitter_prolog=tree_sitter_' .. M.LANGUAGE)
  local compiled = vim.system(vim.list_extend(command, c_files()), { text = true }):wait()
  if compiled.code ~= 0 then
    return 'the compiler failed:\n' .. (compiled.stderr or '')
  end
  if vim.fn.rename(fresh, library) ~= 0 then
    return 'cannot replace ' .. library
  end
  for _, file in ipairs(query_files()) do
    vim.fn.writefile(vim.fn.readfile(file), vim.fs.joinpath(queries, vim.fs.basename(file)))
  end
  vim.fn.writefile({ fingerprint() }, stamp)
  return nil
end

---Compiles the parser and copies the queries into Neovim's data folder.
function M.install()
  local is_update, failure = M.is_installed(), build()
  if failure then
    vim.notify('Hornlens cannot install its parser: ' .. failure, vim.log.levels.ERROR)
    return
  elseif is_update then
    vim.notify('Hornlens updated its parser. Restart Neovim to use it.')
    return
  end
  -- Neovim has noted which folders of the runtime path exist; setting the option makes it look again.
  vim.o.runtimepath = vim.o.runtimepath
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == 'prolog' then
      M.attach(buffer)
    end
  end
  vim.notify('Hornlens installed its parser and queries in ' .. site)
end

return M
