package org.coppice.regression;

import java.util.ArrayList;
import java.util.List;
import org.coppice.base.Packing;

/**
 * The storage layout of design blocks: it keeps a stratum's blocks together, and joins the small
 * ones that rare species leave in each tile.
 */
public record BlockPacking(long[] bytes) implements Packing<Block> {
  @Override
  public int group(Block block) {
    return block.stratum();
  }

  @Override
  public List<Block> pack(List<Block> blocks) {
    List<Block> packed = new ArrayList<>();
    List<Block> small = new ArrayList<>();
    int rows = 0;
    for (Block block : blocks) {
      if (2 * block.rows() > Block.ROWS) {
        packed.add(block);
        continue;
      }
      if (rows + block.rows() > Block.ROWS) {
        packed.add(Block.concat(small));
        small.clear();
        rows = 0;
      }
      small.add(block);
      rows += block.rows();
    }
    if (!small.isEmpty()) {
      packed.add(small.size() == 1 ? small.get(0) : Block.concat(small));
    }
    return packed;
  }
}
