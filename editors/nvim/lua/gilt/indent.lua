-- A first guess at the indent of a line being typed. The server's formatter has the last word.

local M = {}

local function code_of(line)
  return (vim.fn.getline(line):gsub("//.*", ""))
end

function M.of_line(line)
  local previous = vim.fn.prevnonblank(line - 1)
  local opens = code_of(previous):find("[:={]%s*$") ~= nil
  local closes = code_of(line):find("^%s*}") ~= nil
  local in_chart = vim.fn.searchpair("{", "", "}", "bnW") > 0
  -- A blank line most often ends an item.
  if previous < line - 1 and not (opens or in_chart) then
    return 0
  end
  local levels = (opens and 1 or 0) - (closes and 1 or 0)
  return math.max(0, vim.fn.indent(previous) + levels * vim.fn.shiftwidth())
end

return M
