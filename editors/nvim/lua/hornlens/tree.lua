-- :Hornlens tree: the search tree of a query, as a buffer that folds and follows edits.

local selections = require('hornlens.selection')
local server = require('hornlens.server')

local M = {}

local namespace = vim.api.nvim_create_namespace('hornlens.tree')

---@class hornlens.TreeLine
---@field text string
---@field level integer
---@field kind string
---@field place? integer Into `places`, from 0.

---@class hornlens.Tree
---@field client vim.lsp.Client
---@field source integer The buffer that is asked.
---@field goal? string
---@field mark? integer Without a goal, the extmark that stays on the query.
---@field buffer? integer There is none until the first result.
---@field request? integer
---@field asked integer Counts the requests, so that only the last is heeded.
---@field lines hornlens.TreeLine[]
---@field places lsp.Location[]

---The one tree that is shown.
---@type hornlens.Tree?
local shown

---To take in more lines than this would hold up typing.
local LARGE = 20000

local HIGHLIGHTS = {
  goal = 'HornlensTreeGoal',
  clash = 'HornlensTreeClash',
  pruned = 'HornlensTreePruned',
  fail = 'HornlensTreeFail',
  answer = 'HornlensTreeAnswer',
  error = 'HornlensTreeError',
  stopped = 'HornlensTreeStopped',
}

-- Only the lines on the screen are highlighted, so the size of a tree costs nothing here.
vim.api.nvim_set_decoration_provider(namespace, {
  on_win = function(_, _, buffer)
    return shown ~= nil and shown.buffer == buffer
  end,
  on_line = function(_, _, buffer, row)
    local line = shown and shown.lines[row + 1]
    if line and HIGHLIGHTS[line.kind] then
      local indent = math.max(vim.fn.match(line.text, '[^ │├└─]'), 0)
      local mark = { end_col = #line.text, hl_group = HIGHLIGHTS[line.kind], ephemeral = true }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row, indent, mark)
    end
  end,
})

---For 'foldexpr': a line starts a fold if the next is deeper.
---@param number integer
---@return integer|string
function M.fold(number)
  local lines = shown and shown.lines or {}
  local line, below = lines[number], lines[number + 1]
  if line and below and below.level > line.level then
    return '>' .. line.level + 1
  end
  return line and line.level or 0
end

---@param tree hornlens.Tree
local function go_to_source(tree)
  local line = tree.lines[vim.fn.line('.')]
  local place = line and line.place and tree.places[line.place + 1]
  if not place then
    return server.warn('This step has no place in the source.')
  end
  -- The tree keeps its window.
  local window = vim.fn.bufwinid(vim.uri_to_bufnr(place.uri))
  if window == -1 and vim.fn.winnr('$') == 1 then
    vim.cmd.vsplit()
  elseif window == -1 then
    vim.cmd.wincmd(vim.fn.winnr('#') > 0 and vim.fn.winnr('#') ~= vim.fn.winnr() and 'p' or 'w')
  else
    vim.api.nvim_set_current_win(window)
  end
  vim.lsp.util.show_document(place, tree.client.offset_encoding --[[@as 'utf-8'|'utf-16'|'utf-32']])
end

---@param tree hornlens.Tree
---@param step 1|-1
local function go_to_answer(tree, step)
  local left, found = vim.v.count1, nil
  for number = vim.fn.line('.') + step, step > 0 and #tree.lines or 1, step do
    if left > 0 and assert(tree.lines[number]).kind == 'answer' then
      left, found = left - 1, number
    end
  end
  if not found then
    return server.warn(step > 0 and 'There is no later answer.' or 'There is no earlier answer.')
  end
  vim.cmd.normal({ found .. 'Gzv', bang = true })
end

---@param tree hornlens.Tree
local function forget(tree)
  tree.asked = tree.asked + 1
  if tree.request then
    tree.client:cancel_request(tree.request)
    tree.request = nil
  end
end

---@param tree hornlens.Tree
---@param title string
local function entitle(tree, title)
  -- The title is read from a variable, so that nothing in it is taken for a status line item.
  vim.b[assert(tree.buffer)].hornlens_tree = title
  vim.cmd.redrawstatus({ bang = true })
end

---@type fun(tree: hornlens.Tree)
local refresh

---@param tree hornlens.Tree
local function open_window(tree)
  if shown then
    vim.api.nvim_buf_delete(assert(shown.buffer), { force = true })
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  shown, tree.buffer = tree, buffer
  vim.api.nvim_buf_set_name(buffer, 'hornlens://tree')
  vim.bo[buffer].bufhidden, vim.bo[buffer].undolevels = 'wipe', -1
  vim.api.nvim_open_win(buffer, true, { split = 'right', win = -1 })
  vim.cmd('setlocal nowrap nonumber norelativenumber nospell nolist cursorline signcolumn=no')
  vim.cmd('setlocal foldenable foldmethod=expr foldlevel=20 foldnestmax=20 foldtext=')
  vim.wo[0][0].foldexpr = "v:lua.require'hornlens.tree'.fold(v:lnum)"
  vim.wo[0][0].winbar = "%{get(b:,'hornlens_tree','')}%<"
  for keys, action in pairs({
    ['<CR>'] = { 'Go to the source of this step', go_to_source },
    [']a'] = { 'Go to the next answer', go_to_answer, 1 },
    ['[a'] = { 'Go to the previous answer', go_to_answer, -1 },
  }) do
    vim.keymap.set('n', keys, function()
      action[2](tree, action[3])
    end, { buffer = buffer, desc = action[1] })
  end
  vim.keymap.set('n', 'q', '<Cmd>quit<CR>', { buffer = buffer, nowait = true })
  vim.bo[buffer].filetype = 'hornlens-tree'

  local group = vim.api.nvim_create_augroup('hornlens.tree', {})
  local is_behind = false
  vim.api.nvim_create_autocmd({ 'LspNotify', 'ModeChanged' }, {
    group = group,
    callback = function(event)
      local sent = event.data or {}
      is_behind = is_behind or sent.client_id == tree.client.id and sent.method == 'textDocument/didChange'
      if is_behind and #tree.lines > LARGE and vim.fn.mode():find('^[iR]') then
        entitle(tree, 'Out of date until you leave Insert mode.')
      elseif is_behind then
        is_behind = false
        refresh(tree)
      end
    end,
  })
  vim.api.nvim_create_autocmd('BufWipeout', {
    group = group,
    buffer = buffer,
    callback = function()
      forget(tree)
      shown = nil
      vim.api.nvim_clear_autocmds({ group = group })
      if tree.mark and vim.api.nvim_buf_is_valid(tree.source) then
        vim.api.nvim_buf_del_extmark(tree.source, namespace, tree.mark)
      end
    end,
  })
end

---Replaces only the lines that differ, so that the cursor and the folds elsewhere stay.
---@param tree hornlens.Tree
---@param new hornlens.TreeLine[]
local function draw(tree, new)
  local buffer, old = assert(tree.buffer), tree.lines
  local same, old_end, new_end = 0, #old, #new
  ---@param a integer
  ---@param b integer
  local function agree(a, b)
    return assert(old[a]).text == assert(new[b]).text
  end
  while same < math.min(old_end, new_end) and agree(same + 1, same + 1) do
    same = same + 1
  end
  while same < math.min(old_end, new_end) and agree(old_end, new_end) do
    old_end, new_end = old_end - 1, new_end - 1
  end
  local texts = {}
  for number = same + 1, new_end do
    texts[number - same] = assert(new[number]).text
  end
  tree.lines = new
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, same, #old == 0 and -1 or old_end, false, texts)
  vim.bo[buffer].modifiable = false
end

function refresh(tree)
  forget(tree)
  if not vim.api.nvim_buf_is_loaded(tree.source) then
    return entitle(tree, 'Out of date: its file is closed.')
  end
  local asked, argument = tree.asked, { goal = tree.goal, text = true }
  if tree.mark then
    local row, col = unpack(vim.api.nvim_buf_get_extmark_by_id(tree.source, namespace, tree.mark, {}))
    local at = { buffer = tree.source, start_row = row, start_col = col, end_row = row, end_col = col }
    argument.position = selections.to_location(at, tree.client).range.start
  end
  tree.request = server.ask(tree.client, tree.source, 'hornlens.searchTree', argument, function(result)
    if asked == tree.asked then
      tree.request, tree.places = nil, result.places
      if not tree.buffer then
        vim.api.nvim_echo({ { '' } }, false, {})
        open_window(tree)
      end
      draw(tree, result.lines)
      entitle(tree, ('?- %s.   %s'):format(result.query, result.summary))
    end
  end, function(message)
    if asked == tree.asked then
      tree.request = nil
      if tree.buffer then
        entitle(tree, 'Out of date: ' .. message)
      else
        server.warn(message)
      end
    end
  end)
end

---@param goal string? The query at the cursor, if not given.
function M.open(goal)
  local client, at = server.client(), selections.current()
  if client then
    local mark = not goal and vim.api.nvim_buf_set_extmark(at.buffer, namespace, at.start_row, at.start_col, {}) or nil
    vim.api.nvim_echo({ { 'Hornlens: searching…' } }, false, {})
    refresh({ client = client, source = at.buffer, goal = goal, mark = mark, asked = 0, lines = {}, places = {} })
  end
end

return M
