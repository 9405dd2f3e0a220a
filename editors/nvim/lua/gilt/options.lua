-- The user's choices, from vim.g.gilt, and where the program is when they make none.

local M = {}

local function given()
  return vim.g.gilt or {}
end

--- The top of the checkout that this plugin is part of, or nil if it is an installed copy.
function M.checkout()
  local file = vim.fn.resolve(vim.fn.fnamemodify(debug.getinfo(1, "S").source:sub(2), ":p"))
  local top = vim.fn.fnamemodify(file, ":h:h:h:h:h")
  return vim.fn.executable(top .. "/server/run") == 1 and top or nil
end

--- How to get a missing server or parser.
function M.advice()
  local top = M.checkout()
  return top and ("Build it with `%s/server/run --version`."):format(top) or "Install gilt again."
end

function M.program()
  if given().program then
    return vim.fn.fnamemodify(given().program, given().program:find("/") and ":p" or "")
  end
  local top = M.checkout()
  local built = top and top .. "/build/gilt"
  return built and vim.fn.executable(built) == 1 and built or "gilt"
end

function M.settings()
  return given().settings or vim.empty_dict()
end

function M.autostart()
  return given().autostart ~= false
end

return M
