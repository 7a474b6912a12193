package org.coppice.run;

import org.coppice.census.Input;
import org.coppice.settings.Settings;

/**
 * A command with all that it needs, from the command line, the API or a batch.
 *
 * @param out the folder for the results
 * @param overwrite whether an earlier run's files there may be replaced
 */
public record Request(
    Command command, Input input, Settings settings, String out, boolean overwrite) {}
