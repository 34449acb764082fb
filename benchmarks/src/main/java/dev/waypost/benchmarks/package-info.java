/** Measures Waypost against its peers. {@link dev.waypost.benchmarks.Main} is the entry point. */
@NullMarked
package dev.waypost.benchmarks;

import org.jspecify.annotations.NullMarked;
