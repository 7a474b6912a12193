package org.coppice.space;

import java.io.Serializable;

/** Some of one plot's trees, in no order: the unit in which a census is spread over executors. */
public record Patch(int plot, Points trees) implements Serializable {}
