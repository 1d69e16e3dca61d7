package dev.lok.web.page;

import dev.lok.json.Json;

/// A view to render.
///
/// @param template the template's path below `html`; it extends `layout.html`
/// @param title what the browser's tab says
/// @param values the template's variables
public record Page(String template, String title, Json.Obj values) {}
