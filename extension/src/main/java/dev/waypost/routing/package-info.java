/** Route templates, constraints, matching and links, usable without a server. */
@NullMarked
package dev.waypost.routing;

import org.jspecify.annotations.NullMarked;
