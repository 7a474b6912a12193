package org.coppice.inference.selection;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.coppice.gibbs.GibbsFit;

/**
 * The result of {@link LambdaSelection}: the step of the path that each rule chose.
 *
 * @param fit at the step of the rule that decided
 * @param rule that rule: the one asked for, or AIC if that one was not available
 * @param steps the step of each rule that was asked for and is available
 * @param folds empty without cross-validation
 */
public record SelectedSteps(
    GibbsFit fit,
    SelectionRule rule,
    Map<SelectionRule, Integer> steps,
    List<CrossValidation.Scored> folds)
    implements Serializable {}
