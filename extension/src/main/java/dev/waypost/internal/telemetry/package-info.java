/** Traces and metrics through the OpenTelemetry API. Loaded only where that is. */
@NullMarked
package dev.waypost.internal.telemetry;

import org.jspecify.annotations.NullMarked;
