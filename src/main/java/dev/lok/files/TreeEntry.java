package dev.lok.files;

import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// An entry in a tree of files, which may be on disk, in a commit or in an archive. Content is read
/// on demand.
public sealed interface TreeEntry {
  /// A regular file.
  ///
  /// @param bytes returns the content, truncated to the given number of bytes
  record File(boolean executable, IntFunction<byte[]> bytes) implements TreeEntry {}

  /// A symlink.
  record Link(String target) implements TreeEntry {}

  /// An entry without content. `what` describes it for messages, such as `a submodule`.
  record Other(String what) implements TreeEntry {}

  /// A folder, whose entries are listed at first use and then kept.
  final class Folder implements TreeEntry {
    private final Supplier<SortedMap<String, TreeEntry>> listing;
    private @Nullable SortedMap<String, TreeEntry> items;

    public Folder(Supplier<SortedMap<String, TreeEntry>> listing) {
      this.listing = listing;
    }

    public synchronized SortedMap<String, TreeEntry> items() {
      if (items == null) {
        items = listing.get();
      }
      return items;
    }
  }
}
