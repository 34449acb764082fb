/**
 * Route templates: parsing, the built-in constraints, path decoding, expansion and the trie. JDK
 * only.
 */
@NullMarked
package dev.waypost.internal.template;

import org.jspecify.annotations.NullMarked;
