/**
 * Helpers for REST APIs: paging, field selection, formats, results that name a route, and views.
 */
@NullMarked
package dev.waypost.rest;

import org.jspecify.annotations.NullMarked;
