package org.coppice.command.simulate;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.coppice.base.BadInput;
import org.coppice.base.Numbers;
import org.coppice.base.Spelling;
import org.coppice.settings.Settings;
import org.coppice.storage.Storage;
import org.coppice.table.Sheet;

/** Settings that give a value for each species, or for pairs of them, in any of their forms. */
final class SpeciesValues {

  private final Settings settings;
  private final List<String> given;
  private final List<String> sorted;

  /** For these species, in the order in which lists give their values. */
  SpeciesValues(Settings settings, List<String> given) {
    this.settings = settings;
    this.given = given;
    sorted = given.stream().sorted().toList();
  }

  /** The names in the order of the results of this class. */
  List<String> names() {
    return sorted;
  }

  /** Whether the value is a series {from, to}, and not a block of species. */
  static boolean isSeries(Settings settings, String key) {
    return settings.names(key).equals(List.of("from", "to"));
  }

  /** Numbers above 0. */
  double[] positive(String key) {
    return each(key, value -> value > 0, "numbers above 0");
  }

  int[] whole(String key, int least) {
    double[] values =
        each(
            key,
            value ->
                value >= least
                    && value <= Integer.MAX_VALUE
                    && (value == Math.rint(value) || isSeries(settings, key)),
            "whole numbers of at least " + least);
    return Arrays.stream(values).mapToInt(value -> (int) Math.round(value)).toArray();
  }

  private double[] each(String key, DoublePredicate allowed, String wanted) {
    double[] inOrder = inGivenOrder(key);
    if (!Arrays.stream(inOrder).allMatch(allowed)) {
      throw settings.bad(key, "Give " + wanted + ".");
    }
    return sorted.stream().mapToDouble(name -> inOrder[given.indexOf(name)]).toArray();
  }

  private double[] inGivenOrder(String key) {
    int count = given.size();
    if (isSeries(settings, key)) {
      double from = settings.positive(key + ".from");
      double ratio = settings.positive(key + ".to") / from;
      return IntStream.range(0, count)
          .mapToDouble(a -> from * Math.pow(ratio, a / Math.max(1.0, count - 1)))
          .toArray();
    }
    if (settings.isBlock(key)) {
      settings.names(key).forEach(name -> number(name, cure -> settings.bad(key, cure)));
      return given.stream()
          .mapToDouble(name -> settings.number(Settings.child(key, name)))
          .toArray();
    }
    if (settings.isList(key)
        && settings.isBlock("simulate.counts")
        && !settings.has("simulate.species")) {
      throw settings.bad(
          key,
          "The block simulate.counts gives the species no order. Give a block here too, or list them in simulate.species.");
    }
    String cure =
        "Give one number, a list of " + count + " for the species, or a block of species = number.";
    if (!settings.has(key)) {
      throw settings.bad(key, cure);
    }
    double[] values = settings.numbers(key);
    if (values.length != 1 && values.length != count) {
      throw settings.bad(key, cure);
    }
    return IntStream.range(0, count).mapToDouble(a -> values[a % values.length]).toArray();
  }

  /** The place of a species among {@link #names}. */
  int number(String name, Function<String, BadInput> error) {
    int found = Collections.binarySearch(sorted, name);
    if (found < 0) {
      throw error.apply(
          "There is no species "
              + name
              + " in the simulation. Did you mean "
              + Spelling.nearest(name, sorted)
              + "?");
    }
    return found;
  }

  /** Gives the two species and the key of each entry in a block such as { a { b = 1 } }. */
  void eachPair(String key, BiConsumer<int[], String> entry) {
    for (String name : settings.names(key)) {
      String inner = Settings.child(key, name);
      if (!settings.isBlock(inner)) {
        throw settings.bad(key, "Give a block for each species, as in { a { b = 0.5 } }.");
      }
      for (String other : settings.names(inner)) {
        entry.accept(
            Stream.of(name, other)
                .mapToInt(each -> number(each, cure -> settings.bad(key, cure)))
                .toArray(),
            Settings.child(inner, other));
      }
    }
  }

  /**
   * Overwrites entries of a matrix from such a block, or from a CSV of species, other and the key's
   * last word.
   */
  void fill(double[][] matrix, String key, DoublePredicate allowed, String cure, Storage storage) {
    if (settings.isBlock(key)) {
      eachPair(
          key,
          (pair, inner) -> {
            if (!allowed.test(settings.number(inner))) {
              throw settings.bad(inner, cure);
            }
            matrix[pair[0]][pair[1]] = settings.number(inner);
          });
    } else if (settings.has(key)) {
      Sheet sheet = Sheet.read(storage, settings.path(key));
      Set<List<Integer>> seen = new HashSet<>();
      for (int line = 0; line < sheet.size(); line++) {
        int row = line;
        double value = sheet.number(row, key.substring(key.lastIndexOf('.') + 1));
        List<Integer> pair =
            Stream.of("species", "other")
                .map(column -> number(sheet.text(row, column), text -> sheet.bad(row, text)))
                .toList();
        if (!allowed.test(value)) {
          throw sheet.bad(row, "the value is " + Numbers.brief(value) + ". " + cure);
        }
        if (!seen.add(pair)) {
          throw sheet.bad(row, "this pair is on an earlier line too. Remove one.");
        }
        matrix[pair.get(0)][pair.get(1)] = value;
      }
    }
  }
}
