/** Reading classes once, at deployment: their actions, arguments, resolvers and guards. */
@NullMarked
package dev.waypost.internal.read;

import org.jspecify.annotations.NullMarked;
