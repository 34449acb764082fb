/** Adds the routes to a MicroProfile server's {@code /openapi}. Loaded only on such a server. */
@NullMarked
package dev.waypost.internal.openapi.microprofile;

import org.jspecify.annotations.NullMarked;
