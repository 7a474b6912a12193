/** One class for each command, showing its dataflow, and what turns settings into typed records. */
@NullMarked
package org.coppice.job;

import org.jspecify.annotations.NullMarked;
