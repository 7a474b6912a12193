package org.coppice.command.fit;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.coppice.gibbs.design.DummySpec;
import org.coppice.gibbs.design.Estimator;
import org.coppice.inference.Inference;
import org.coppice.inference.selection.CrossValidation;
import org.coppice.inference.selection.LambdaSelection;
import org.coppice.inference.selection.SelectionRule;
import org.coppice.inference.variance.ErrorSpec;
import org.coppice.settings.Settings;
import org.jspecify.annotations.Nullable;

/** The settings of the rule that chooses the penalty, and of the uncertainty. */
final class InferenceSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  private final int draws;
  private final int bootstrap;
  private final boolean robust;
  private final LambdaSelection selection;
  private final ErrorSpec errors;

  InferenceSettings(Settings settings) {
    draws = settings.count("dummies.draws", 1);
    if (draws > 1 && settings.has("dummies.file")) {
      throw settings.bad("dummies.draws", "dummies.file holds one draw. Unset one of the two.");
    }
    if (settings.has("dummies.second_file")
        && (!settings.has("dummies.file") || !settings.is("dummies.kind", "stratified"))) {
      throw settings.bad(
          "dummies.second_file",
          "It pairs with the stratified points of dummies.file. Set that, with dummies.kind = stratified.");
    }
    bootstrap = settings.count("inference.bootstrap", 0);
    if (bootstrap == 1) {
      throw settings.bad(
          "inference.bootstrap",
          "Give 0 for none, or enough forests for an interval, such as 200.");
    }
    boolean matrices = settings.flag("inference.matrices");
    ErrorSpec.When when = settings.choice("inference.errors", ErrorSpec.When.class);
    if (matrices && when == ErrorSpec.When.FALSE) {
      throw settings.bad(
          "inference.matrices",
          "They are part of the standard errors, so set inference.errors = true.");
    }
    robust =
        settings.is("inference.robust", "auto")
            ? when != ErrorSpec.When.FALSE
            : settings.flag("inference.robust");
    errors = new ErrorSpec(when, settings.share("inference.level"), matrices, null);
    selection = selection(settings);
  }

  /** The analysis around an estimator. {@code second} is what dummies.second_file holds. */
  Inference around(Estimator estimator, DummySpec.@Nullable Given second) {
    return new Inference(
        estimator,
        selection,
        new ErrorSpec(errors.when(), errors.level(), errors.matrices(), second),
        draws,
        bootstrap,
        robust);
  }

  private static LambdaSelection selection(Settings settings) {
    SelectionRule rule = settings.choice("penalty.select", SelectionRule.class);
    List<SelectionRule> compared = settings.choices("penalty.compare", SelectionRule.class);
    return new LambdaSelection(
        rule,
        compared,
        new CrossValidation(
            blocks(settings),
            settings.is("cv.border", "auto")
                ? Double.NaN
                : settings.number("cv.border", 0, Double.POSITIVE_INFINITY),
            settings.choice("cv.block_weights", CrossValidation.BlockWeights.class),
            settings.choice("cv.species_weights", CrossValidation.SpeciesWeights.class)));
  }

  private static List<Integer> blocks(Settings settings) {
    if (settings.is("cv.blocks", "auto")) {
      return List.of();
    }
    double[] blocks = settings.numbers("cv.blocks");
    if (blocks.length != 2
        || blocks[0] * blocks[1] < 2
        || Arrays.stream(blocks).anyMatch(n -> n < 1 || n > 100 || n != Math.rint(n))) {
      throw settings.bad(
          "cv.blocks",
          "Give the number of blocks across and up, each from 1 to 100 and not both 1, as in [6, 3]; or auto.");
    }
    return List.of((int) blocks[0], (int) blocks[1]);
  }
}
