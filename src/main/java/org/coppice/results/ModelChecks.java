package org.coppice.results;

import java.io.IOException;
import java.util.Collection;
import java.util.HashSet;
import java.util.Objects;
import java.util.function.Supplier;
import org.coppice.base.BadInput;
import org.coppice.storage.Storage;

/**
 * The validation of a stored model. Its file may have been edited or damaged, and the mathematics
 * trusts the sizes and signs that it is given.
 */
final class ModelChecks {
  private ModelChecks() {}

  /** Builds a model from what a file holds, and blames the file for anything that is amiss. */
  static <T> T load(String path, Supplier<T> build) {
    try {
      return build.get();
    } catch (IllegalArgumentException e) {
      throw Storage.unreadable(path, e);
    } catch (RuntimeException e) {
      throw Storage.unreadable(
          path, new IOException("a field is missing, or a list is too short", e));
    }
  }

  static void require(boolean valid, String fault) {
    if (!valid) {
      throw new BadInput(fault);
    }
  }

  static void requireNames(Collection<String> names, String what) {
    require(
        names.stream().allMatch(Objects::nonNull) && new HashSet<>(names).size() == names.size(),
        "the names of the " + what + " are missing or repeated");
  }

  static boolean isPositive(double value) {
    return value > 0 && Double.isFinite(value);
  }

  static boolean isDistance(double value) {
    return value >= 0 && Double.isFinite(value);
  }
}
