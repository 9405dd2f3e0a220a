-- :checkhealth gilt

local client = require("gilt.client")

local M = {}

local function report(kind, ...)
  local health = vim.health or require("health")
  local write = health[kind] or health["report_" .. kind]
  write(...)
end

local function check_server()
  report("start", "Server")
  local fault, program = client.fault(), client.program()
  if fault then
    return report("error", fault)
  elseif not program then
    return report("info", "It is started by a function in your vim.lsp.config.")
  end
  local output = vim.trim(vim.fn.system({ program, "--version" }))
  if vim.v.shell_error == 0 and vim.startswith(output, "gilt ") then
    report("ok", ("%s at %s"):format(output, vim.fn.exepath(program)))
  else
    report("error", ("`%s --version` did not answer as gilt does: %s"):format(program, output))
  end
end

local function check_parser()
  report("start", "Highlighting")
  local loaded, reason = require("gilt.parser").load()
  if loaded then
    report("ok", "The parser and its queries load.")
  else
    report("warn", tostring(reason), { require("gilt.options").advice() })
  end
end

function M.check()
  check_server()
  check_parser()
end

return M
