package dev.lok.files;

import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// An entry of a tree of files, be it on disk, in a commit or in an archive. It is read on demand.
public sealed interface TreeEntry {
  /// A regular file.
  ///
  /// @param bytes gives its content, cut off after the number of bytes that it is given
  record File(boolean executable, IntFunction<byte[]> bytes) implements TreeEntry {}

  /// A symlink.
  record Link(String target) implements TreeEntry {}

  /// Something with no content, such as `a submodule`.
  record Other(String what) implements TreeEntry {}

  /// A folder, which is listed once.
  final class Folder implements TreeEntry {
    private final Supplier<SortedMap<String, TreeEntry>> listing;
    private @Nullable SortedMap<String, TreeEntry> items;

    public Folder(Supplier<SortedMap<String, TreeEntry>> listing) {
      this.listing = listing;
    }

    public SortedMap<String, TreeEntry> items() {
      if (items == null) {
        items = listing.get();
      }
      return items;
    }
  }
}
