-- Does in Neovim what a user would, and leaves with status 1 if that fails.

local function find(checker)
  for _, diagnostic in ipairs(vim.diagnostic.get(0)) do
    if (diagnostic.code or diagnostic.user_data.lsp.code) == checker then
      return diagnostic
    end
  end
end

local function wait_for(what, condition)
  assert(vim.wait(120000, condition, 20), "waited in vain for " .. what)
end

-- Picks the code action whose title starts with `title`, and saves once the diagnostic is gone.
local function resolve(file, checker, title)
  vim.cmd("edit " .. file)
  wait_for(checker, function() return find(checker) ~= nil end)
  local diagnostic = find(checker)
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if vim.startswith(options.format_item(item), title) then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
  wait_for("the end of " .. checker, function() return vim.bo.modified and find(checker) == nil end)
  vim.cmd("write")
end

local succeeded, failure = pcall(function()
  resolve("shape.cpp", "modernize-use-nullptr", "Fix")
  resolve("queue.c", "core.DivideZero", "Suppress")
end)
if not succeeded then
  io.stderr:write(failure, "\n")
end
vim.cmd(succeeded and "quitall" or "cquit")
