-- Types an entry with two slips, mends them, and writes what the editor saw to seen.json.

local PATIENCE = 60000
local seen = {}

local function diagnostic(code)
  local found
  local came = vim.wait(PATIENCE, function()
    found = vim.tbl_filter(function(each) return each.code == code end, vim.diagnostic.get(0))[1]
    return found ~= nil
  end, 10)
  assert(came, "no diagnostic has the code " .. code)
  return found
end

local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE))
  return answer.result
end

local function session()
  vim.cmd("normal! Go𐌰ä:fax Nuon")
  seen.error = diagnostic("syntax").message

  vim.cmd("normal! A ;")
  local warning = diagnostic("undefined-continuation")
  seen.underlined = vim.fn.getline(warning.lnum + 1):sub(warning.col + 1, warning.end_col)

  local here = { line = warning.lnum, character = 0 }
  local selection = { range = { start = here, ["end"] = here }, context = { diagnostics = {} } }
  vim.lsp.util.apply_workspace_edit(ask("codeAction", selection)[1].edit, "utf-16")
  seen.fixed = vim.fn.getline(".")

  vim.cmd("normal! 0")
  seen.hover = ask("hover").contents.value
  seen.outline = ask("documentSymbol")[1].name

  vim.cmd("normal! W")
  vim.cmd("normal gd")
  assert(vim.wait(PATIENCE, function() return vim.fn.expand("%:t") ~= "more.lexc" end, 10))
  seen.definition = { vim.fn.expand("%:t"), vim.fn.getline(".") }
end

vim.schedule(function()
  local succeeded, problem = pcall(session)
  vim.fn.writefile({ vim.fn.json_encode(seen) }, "seen.json")
  io.stderr:write(problem or "")
  vim.cmd(succeeded and "qall!" or "cquit")
end)
