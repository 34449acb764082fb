/** The routing engine: templates, request paths, the trie and links. Needs the JDK alone. */
@NullMarked
package dev.waypost.internal.routing;

import org.jspecify.annotations.NullMarked;
