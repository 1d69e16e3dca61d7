package dev.lok.cli.picker;

import java.util.function.Supplier;

/// One thing that a [Picker] offers.
///
/// @param text reads the text for the preview, once the item is highlighted
/// @param isExtra whether the key that ticks all items skips this one
public record PickerItem(String name, String description, Supplier<String> text, boolean isExtra) {}
