package org.coppice.base;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * A storage layout for blocks that are summed many times: it keeps a group's blocks together and
 * joins small ones.
 */
public interface Packing<B> extends Serializable {
  /** About how many bytes each group's blocks take, which decides where they are kept. */
  long[] bytes();

  int group(B block);

  /** The contents of some blocks of one group, in as few blocks as is useful. */
  List<B> pack(List<B> blocks);

  /**
   * Empties the list into packed blocks in the order of their groups, one group's copy at a time.
   */
  default List<B> arrange(List<B> blocks) {
    TreeMap<Integer, List<B>> groups = new TreeMap<>();
    blocks.forEach(
        block -> groups.computeIfAbsent(group(block), g -> new ArrayList<>()).add(block));
    blocks.clear();
    List<B> packed = new ArrayList<>();
    while (!groups.isEmpty()) {
      packed.addAll(pack(groups.pollFirstEntry().getValue()));
    }
    return packed;
  }
}
