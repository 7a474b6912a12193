package org.coppice.cluster;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.coppice.base.Accumulator;

/**
 * Pairwise summation over numbered leaves. Leaves 2k and 2k + 1 are merged, then those pairs in
 * pairs, and so on. The tree is fixed by the numbers alone, so the sum is the same to the last bit
 * however the leaves are dealt out to tasks.
 */
final class MergeTree<A extends Accumulator<?, A>> {
  /** The sum of {@code size} leaves, a power of two, from leaf {@code first}, a multiple of it. */
  record Node<A>(int first, int size, A sum) implements Serializable {}

  private final List<Node<A>> nodes = new ArrayList<>();

  /**
   * Adds a node, and merges it as far as its siblings are there. Add nodes in the leaves' order.
   */
  void add(Node<A> later) {
    Node<A> node = later;
    while (!nodes.isEmpty() && isLeftSibling(nodes.get(nodes.size() - 1), node)) {
      Node<A> left = nodes.remove(nodes.size() - 1);
      left.sum().merge(node.sum());
      node = new Node<>(left.first(), 2 * left.size(), left.sum());
    }
    nodes.add(node);
  }

  private static boolean isLeftSibling(Node<?> left, Node<?> right) {
    return left.size() == right.size()
        && left.first() + left.size() == right.first()
        && left.first() % (2 * left.size()) == 0;
  }

  /** The nodes that cannot be merged further: at most two for each level of a run of leaves. */
  Iterator<Node<A>> nodes() {
    return nodes.iterator();
  }

  /** The tree of nodes that come in any order. */
  static <A extends Accumulator<?, A>> MergeTree<A> of(Iterator<Node<A>> unordered) {
    List<Node<A>> all = new ArrayList<>();
    unordered.forEachRemaining(all::add);
    all.sort(Comparator.comparingInt(Node::first));
    MergeTree<A> tree = new MergeTree<>();
    all.forEach(tree::add);
    return tree;
  }

  /** The sum, once every leaf has been added. */
  A total() {
    A total = nodes.get(0).sum();
    nodes.subList(1, nodes.size()).forEach(node -> total.merge(node.sum()));
    return total;
  }
}
