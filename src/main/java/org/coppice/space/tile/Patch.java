package org.coppice.space.tile;

import java.io.Serializable;
import org.coppice.space.Points;

/** An unordered batch of one plot's trees: the unit in which a census is spread over executors. */
public record Patch(int plot, Points trees) implements Serializable {}
