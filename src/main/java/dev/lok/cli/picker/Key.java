package dev.lok.cli.picker;

/// A key that the user pressed.
sealed interface Key {
  /// A character for the filter.
  record Typed(int codePoint) implements Key {}

  /// A key with a meaning of its own.
  enum Action implements Key {
    UP,
    DOWN,
    PAGE_UP,
    PAGE_DOWN,
    FIRST,
    LAST,
    TICK,
    TICK_ALL,
    ERASE,
    ERASE_ALL,
    CONFIRM,
    LEAVE,
    NONE
  }
}
