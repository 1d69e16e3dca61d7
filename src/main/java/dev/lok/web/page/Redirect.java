package dev.lok.web.page;

import org.jspecify.annotations.Nullable;

/// Where the browser goes after an action, and what it is told there.
///
/// @param notice what was done, or null if the next view speaks for itself
public record Redirect(Address address, @Nullable Notice notice) {}
