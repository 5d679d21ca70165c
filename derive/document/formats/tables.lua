-- Pandoc's Markdown drops a table whose cells hold more than a line, so each cell becomes text.
function Table(table)
  local blocks = {}
  local function keep(block)
    blocks[#blocks + 1] = pandoc.Para(block.content)
  end
  pandoc.walk_block(table, { Para = keep, Plain = keep })
  return blocks
end
