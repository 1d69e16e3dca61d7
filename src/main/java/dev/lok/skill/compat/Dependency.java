package dev.lok.skill.compat;

/// One package listed in a skill's dependency file. `file` is that file's path in the skill.
sealed interface Dependency {
  String file();

  /// A Python package.
  ///
  /// @param detail its extras and versions, as in `[socks]>=2`, or empty
  /// @param marker the condition under which it is needed, or empty
  /// @param isPublic whether a plain `pip install` gets the package that the file means
  record Python(String file, String name, String detail, String marker, boolean isPublic)
      implements Dependency {
    Python notPublic() {
      return new Python(file, name, detail, marker, false);
    }
  }

  /// A package that Node looks for in `node_modules`.
  record Node(String file, String name) implements Dependency {}

  /// A part of the file that lok cannot read. The reason never quotes a URL, which may contain a
  /// token.
  record Unreadable(String file, String reason) implements Dependency {}
}
