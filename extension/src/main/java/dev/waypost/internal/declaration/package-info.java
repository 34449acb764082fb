/** Reflection on what an application declares, and the list of its mistakes. */
@NullMarked
package dev.waypost.internal.declaration;

import org.jspecify.annotations.NullMarked;
