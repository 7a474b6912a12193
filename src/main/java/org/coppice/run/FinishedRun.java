package org.coppice.run;

import org.coppice.results.ResultFolder;

/** A run that has ended well; {@code skipped} if an earlier one had already done the work. */
public record FinishedRun(ResultFolder folder, boolean skipped) {}
