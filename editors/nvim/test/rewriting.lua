-- Tests of repeats, search and replace, changing arguments, moving files and fixing. run.lua runs them.

local Editor, test, equal = ...

local PROMPT = "vim.fn.getcmdprompt() .. vim.fn.getcmdline() .. '<'"
local PREVIEW = "vim.fn.bufname() .. '\\n' .. " .. Editor.TEXT
local LENSES = ("'<' .. select(2, (%s):gsub('also in', '')) .. ' lenses'"):format(Editor.SCREEN)

local function text_of(name)
  return ("table.concat(vim.fn.getbufline(vim.fn.bufadd('%s'), 1, '$'), '\\n')"):format(name)
end

---Writes all buffers, and gives what a goal then prints in SWI-Prolog.
local function output(editor, goal)
  return editor:lua([[vim.cmd('silent wall')
    local run = vim.system({ 'swipl', '-q', '-g', ..., '-t', 'halt' }):wait()
    return run.stdout .. run.stderr]], goal)
end

local function report(name, imports)
  return (([[
:- module(NAME, [NAME/1]).
IMPORTS
NAME(Xs) :-
    sum_list(Xs, S),
    length(Xs, N),
    Mean is S / N,
    format("NAME: ~w~n", [Mean]).
]]):gsub('%u%u%u+', { NAME = name, IMPORTS = imports }))
end

local SHARED = {
  ['a.pl'] = report('a', ':- use_module(util).'),
  ['b.pl'] = report('b', ':- use_module(util).'),
  ['util.pl'] = ':- module(util, [one/1]).\none(1).',
}
local APART = { ['a.pl'] = report('a', ''), ['b.pl'] = report('b', '') }
local REPORTS = 'use_module(a), use_module(b), a([1, 3]), b([4])'

test('lenses are on the screen by default, and follow edits here and in another file', function(editor)
  editor:open('a.pl')
  editor:expect(Editor.SCREEN, 'also in 1 other place')
  editor:keys(':split<CR>')
  editor:open('util.pl')
  editor:keys('Goc(L) :- sum_list(L, S), length(L, N), M is S / N, format("c: ~w~n", [M]).<Esc>')
  editor:expect(("select(2, (%s):gsub('also in 2 other places', ''))"):format(Editor.SCREEN), '2')
  editor:keys('dd')
  editor:expect(Editor.SCREEN, 'also in 1 other place')
  editor:keys('<C-w>p4G3dd')
  editor:expect(LENSES, '<0 lenses')
end, { files = SHARED, init = 'vim.o.columns = 160' })

test('the lenses of an edited buffer still follow another file, and go when the server stops', function(editor)
  editor:open('a.pl')
  editor:keys('Goedited.<Esc>')
  editor:expect(Editor.SCREEN, 'edited.', 'also in 1 other place')
  editor:keys(':split<CR>')
  editor:open('util.pl')
  editor:keys('Goc(L) :- sum_list(L, S), length(L, N), M is S / N, format("c: ~w~n", [M]).<Esc>')
  editor:expect(("select(2, (%s):gsub('also in 2 other places', ''))"):format(Editor.SCREEN), '2')
  editor:lua('vim.lsp.get_clients()[1]:stop()')
  editor:expect(LENSES, '<0 lenses')
end, { files = SHARED, init = 'vim.o.columns = 160' })

test('a lens is shown once if the user asks Neovim for lenses too', function(editor)
  editor:open('a.pl')
  editor:expect(LENSES, '<1 lenses')
  editor:lua('(vim.lsp.codelens.enable or vim.lsp.codelens.refresh)()')
  editor:expect('#vim.lsp.codelens.get(not vim.lsp.codelens.enable and 0 or nil)', '1')
  editor:lua("vim.fn.writefile(vim.split(..., '\\n'), 'c.pl')", report('c', ':- use_module(util).'))
  editor:expect(Editor.SCREEN, 'also in 2 other places')
  equal(editor:lua('return ' .. LENSES), '<1 lenses')
end, { files = SHARED })

test('lenses follow a file that changes on the disk', function(editor)
  editor:open('a.pl')
  editor:expect(Editor.SCREEN, 'also in 1 other place')
  editor:lua("vim.fn.writefile(vim.split(..., '\\n'), 'c.pl')", report('c', ':- use_module(util).'))
  editor:expect(Editor.SCREEN, 'also in 2 other places')
end, { files = SHARED })

test('lenses stay off if the user says so, and the repeats are still listed', function(editor)
  editor:open('a.pl')
  editor:keys(':Hornlens repeats<CR>')
  editor:expect(Editor.QUICKFIX, '<a.pl:', '\nb.pl:', ' 1. ')
  equal(editor:lua('return ' .. LENSES), '<0 lenses')
  equal(editor:lua('return ASKED'), vim.NIL)
end, {
  files = SHARED,
  init = [[vim.g.hornlens_code_lens = false
    vim.api.nvim_create_autocmd('LspRequest', { callback = function(event)
      ASKED = ASKED or event.data.request.method:match('codeLens') end })]],
})

test('a lens shows its repeat, whose fold changes files that are not open and starts a rename', function(editor)
  editor:open('a.pl')
  local above = editor:expect(Editor.SCREEN, 'also in'):match('^(.-)also in')
  editor:lua('vim.fn.cursor(..., 1) vim.lsp.codelens.run()', #vim.split(above, '\n'))
  editor:expect(PREVIEW, 'hornlens://preview', 'sum_list(', 'b.pl', '"b: ~w~n"')
  editor:expect(Editor.SCREEN, 'also in 1 other place', '<CR> applies the fold')
  editor:keys('<CR>')
  editor:expect(PROMPT, 'New Name: ')
  editor:keys('<C-u>print_mean<CR>')
  editor:expect(text_of('util.pl'), 'print_mean/2', '\nprint_mean(', 'sum_list(')
  for _, name in ipairs({ 'a.pl', 'b.pl' }) do
    assert(not editor:expect(text_of(name), 'print_mean('):find('sum_list'))
  end
  equal(editor:lua("return vim.fn.winnr('$')"), 1)
  equal(output(editor, REPORTS), 'a: 2\nb: 4\n')
end, { files = SHARED })

test('a fold creates a file, and the rename reaches it', function(editor)
  editor:open('a.pl')
  editor:keys('5G:Hornlens repeat<CR>')
  editor:expect(PREVIEW, 'hornlens://preview')
  editor:keys('/new module<CR><CR>')
  editor:expect(PROMPT, 'New Name: ')
  editor:keys('<C-u>print_mean<CR>')
  editor:expect(text_of('b.pl'), 'print_mean(')
  equal(output(editor, REPORTS), 'a: 2\nb: 4\n')
  local created = editor:lua([[return vim.fn.glob('*_with.pl', false, true)]])
  equal(#created, 1)
  editor:expect(text_of(created[1]), ':- module(', 'print_mean/2', '\nprint_mean(')
end, { files = APART })

test('a fold is not applied to code that has changed since, and its rename can be cancelled', function(editor)
  editor:open('a.pl')
  editor:keys('5G:Hornlens repeat<CR>')
  editor:expect(PREVIEW, 'hornlens://preview')
  editor:keys('<C-w>p7Gf"anew <Esc><C-w>p<CR>')
  editor:expect(Editor.NOTES, 'nothing was applied')
  editor:expect(PREVIEW, 'hornlens://preview', '"new a: ~w~n"')
  editor:expect(text_of('a.pl'), 'sum_list(')
  editor:keys('G<CR>')
  editor:expect(Editor.NOTES, 'nothing to apply')
  editor:keys('gg<CR>')
  editor:expect(PROMPT, 'New Name: ')
  editor:keys('<Esc>')
  assert(not editor:expect(text_of('a.pl'), 'new a'):find('sum_list'))
  equal(output(editor, REPORTS), 'new a: 2\nb: 4\n')
end, { files = SHARED })

test('a withheld fold shows its reason, and changes nothing', function(editor)
  editor:open('a.pl')
  editor:keys('5G:Hornlens repeat<CR>')
  local reason = editor:expect(PREVIEW, 'hornlens://preview', 'Withheld: '):match('Withheld: ([^\n]+)')
  editor:keys('/Withheld<CR><CR>')
  editor:expect(Editor.NOTES, reason)
  editor:keys('q')
  editor:expect("vim.fn.winnr('$') .. ' ' .. #vim.fn.getbufinfo({ bufmodified = 1 })", '1 0')
end, {
  files = vim.tbl_map(function(text)
    return (text:gsub('    Mean is', '    assertz(seen(S)),\n%0'))
  end, APART),
})

test('a fold and an extraction from the code actions start a rename', function(editor)
  editor:open('a.pl')
  editor:act('5G^gra', 'refactor.extract.repeat')
  editor:expect(PROMPT, 'New Name: ')
  editor:keys('<C-u>print_mean<CR>')
  editor:expect(text_of('b.pl'), 'print_mean(')
  editor:open('util.pl')
  editor:act('gg/sum_list(<CR>Vjgra', 'refactor.extract.predicate')
  editor:expect(PROMPT, 'New Name: ')
  editor:keys('<C-u>totals<CR>')
  editor:expect(Editor.TEXT, '    totals(', '\ntotals(')
  equal(output(editor, REPORTS), 'a: 2\nb: 4\n')
end, { files = SHARED })

local LISTS = {
  files = {
    ['main.pl'] = [[
:- use_module(shapes).
first(L) :- append([a|_], "é😀", L), append([b|_], "x", L).
big(S) :- area(S, A), A > 9.
]],
    ['shapes.pl'] = [[
:- module(shapes, [area/2]).
area(square(S), Size) :- Size is S * S.
last(L) :- append([c|_], "x", L).
]],
  },
}

test('search takes a pattern with bars and quotes, and lists matches in files that are not open', function(editor)
  editor:open('main.pl')
  editor:keys(':Hornlens search append([_|_], "x", L)<CR>')
  editor:expect(Editor.QUICKFIX, '<main.pl:2 append([b|_], "x", L)\nshapes.pl:3 append([c|_], "x", L)>')
  editor:keys(':cfirst<CR>')
  editor:expect("'<' .. vim.fn.getline('.'):sub(vim.fn.col('.'))", '<append([b|_]')
end, LISTS)

test('search tells of the clauses that it could not read', function(editor)
  editor:open('main.pl')
  editor:keys(':Hornlens search old(X)<CR>')
  editor:expect(Editor.QUICKFIX, '<main.pl:1 old(1)>')
  editor:expect(Editor.NOTES, 'Skipped main.pl:2: the clause has a syntax error')
end, { files = { ['main.pl'] = 'p(old(1)).\nq(old(2) x).' } })

test('search offers the term at the cursor, or the generalization of the selection and the pin', function(editor)
  editor:open('main.pl')
  editor:keys('3Gfa:Hornlens search<CR>')
  editor:expect(PROMPT, 'Pattern: area(S, A)<')
  editor:keys('<Esc>2Gfavf):Hornlens pin<CR>')
  editor:expect(Editor.PINS, '1')
  editor:keys('f)favf):Hornlens search<CR>')
  assert(editor:expect(PROMPT, 'Pattern: append(['):find('^Pattern: append%(%[[%u_]%w*|[%u_]%w*%], [%u_]%w*, %u%)<'))
  editor:keys('<CR>')
  editor:expect(Editor.QUICKFIX, '[a|_]', '[b|_]', '[c|_]')
  editor:keys(':Hornlens unpin<CR>G:Hornlens search<CR>')
  editor:expect(PROMPT, 'Pattern: <')
end, LISTS)

local function replace(editor, pattern, template)
  editor:keys(':Hornlens replace<CR>')
  editor:expect(PROMPT, 'Pattern: ')
  editor:keys('<C-u>' .. pattern .. '<CR>')
  editor:expect(PROMPT, 'Replace with: ' .. pattern .. '<')
  editor:keys('<C-u>' .. template .. '<CR>')
end

test('replace previews a diff, which q drops and Enter applies', function(editor)
  editor:open('main.pl')
  replace(editor, 'append([H|_], "x", L)', 'L = [H|_]')
  editor:expect(PREVIEW, 'hornlens://preview', '\n-last(L) :- append(', '\n+last(L) :- L = [c|_].')
  editor:keys('q')
  editor:expect("vim.fn.winnr('$') .. ' ' .. #vim.fn.getbufinfo({ bufmodified = 1 })", '1 0')
  replace(editor, 'append([H|_], "x", L)', 'L = [H|_]')
  editor:expect(PREVIEW, 'hornlens://preview')
  editor:keys('<CR>')
  editor:expect(PREVIEW, 'main.pl\n', 'first(L) :- append([a|_], "é😀", L), L = [b|_].')
  editor:expect(text_of('shapes.pl'), 'last(L) :- L = [c|_].')
  editor:keys('u')
  editor:expect(Editor.TEXT, LISTS.files['main.pl'])
end, LISTS)

test('replace tells of the matches that it skips', function(editor)
  editor:open('main.pl')
  replace(editor, 'old(X)', 'X + X')
  editor:expect(PREVIEW, 'hornlens://preview\nSkipped main.pl:1: ', '\n+q(2 + 2).')
  editor:keys('<CR>')
  editor:expect(PREVIEW, 'main.pl\np(old(_)).\nq(2 + 2).')
  replace(editor, 'old(X)', 'X + X')
  editor:expect(Editor.NOTES, 'Nothing would change.\nSkipped main.pl:1: ')
end, { files = { ['main.pl'] = 'p(old(_)).\nq(old(2)).' } })

test('arguments are changed from a prompt or from the command line, in files that are not open too', function(editor)
  editor:open('main.pl')
  editor:keys('3Gfa:Hornlens arguments<CR>')
  local shape = editor:expect(PROMPT, 'Arguments: area(', ', Size)<'):match('%((%w+),')
  editor:keys(('<C-u>area(Size, %s)<CR>'):format(shape))
  editor:expect(Editor.TEXT, 'area(A, S)')
  editor:expect(text_of('shapes.pl'), 'area(Size, square(S))')
  editor:keys(':Hornlens arguments area(Size, Arg2, Unit = ["cm"|_])<CR>')
  editor:expect(Editor.TEXT, 'area(A, S, ["cm"|_])')
  editor:expect(text_of('shapes.pl'), 'area/3')
  equal(output(editor, 'consult(main), big(square(4)), write(yes)'), 'yes')
end, LISTS)

test('changing arguments warns of what it has left', function(editor)
  editor:open('main.pl')
  editor:keys(':Hornlens arguments pair(B, A)<CR>')
  editor:expect(Editor.TEXT, 'pair(B, A) :-', 'step(pair).')
  editor:expect(Editor.NOTES, 'main.pl:2')
end, { files = { ['main.pl'] = 'pair(A, B) :- A < B.\nstep(pair).' } })

test('where there is nothing to fold, find or change, a message says why', function(editor)
  editor:open('main.pl')
  for keys, message in pairs({
    [':Hornlens repeat'] = 'no repeat here',
    [':Hornlens repeats'] = 'no repeats',
    [':Hornlens search absent(_)'] = 'Nothing matches absent(_)',
    [':Hornlens search append('] = 'pattern',
    ['G:Hornlens arguments'] = 'predicate',
    [':Hornlens replace it'] = 'takes one of',
  }) do
    editor:lua('NOTES = {}')
    editor:keys(keys .. '<CR>')
    editor:expect(Editor.NOTES, message)
  end
  replace(editor, 'absent(X)', 'X')
  editor:expect(Editor.NOTES, 'Nothing matches.')
  equal(editor:lua("return vim.fn.winnr('$')"), 1)
end, LISTS)

test('moving a file updates the loads, and the program still runs', function(editor)
  editor:open('util.pl')
  editor:keys(':Hornlens move main.pl<CR>')
  editor:expect(Editor.NOTES, 'exists already')
  editor:keys(':Hornlens move my lib/<CR>')
  editor:expect("vim.fn.expand('%:.') .. '\\n' .. " .. Editor.TEXT, 'my lib/util.pl', "include('../data')")
  editor:expect(text_of('main.pl'), "use_module('my lib/util')")
  equal(output(editor, 'consult(main), helper(X), print(X)'), '1')
end, {
  files = {
    ['main.pl'] = ':- use_module(util).',
    ['util.pl'] = ':- module(util, [helper/1]).\n:- include(data).',
    ['data.pl'] = 'helper(1).',
  },
})

test('a diagnostic is explained, and all safe fixes are applied', function(editor)
  editor:open('main.pl')
  editor:expect(Editor.DIAGNOSTICS, 'singleton')
  editor:keys(':Hornlens explain<CR>')
  editor:expect(Editor.TEXT, '## singleton')
  editor:keys(':close<CR>G0')
  editor:act('gra', 'source.fixAll.hornlens')
  editor:expect(Editor.TEXT, 'p(X).\nq(1).\nq(2).\nr :- q(1).\nr :- q(2).')
end, { files = { ['main.pl'] = 'p(X).\nq(1).\nr :- q(1).\nq(2).\nr :- q(2).' } })
