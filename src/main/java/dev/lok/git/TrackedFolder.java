package dev.lok.git;

import dev.lok.files.Folders;
import dev.lok.process.ProcessResult;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectInserter;

/// Reads the committed versions of one folder in a working tree.
public record TrackedFolder(GitCheckout tree, String path) {
  private static final int MOST_COMMITS = 50;

  /// Returns empty if the folder is not inside a repository.
  public static Optional<TrackedFolder> at(Path place, Git git) {
    Path folder = Folders.resolved(place);
    return GitCheckout.around(folder, git)
        .filter(tree -> !tree.top().equals(folder))
        .map(tree -> new TrackedFolder(tree, tree.top().relativize(folder).toString()));
  }

  /// Returns the object id that git would give a file with these bytes.
  public static String idOf(byte[] bytes) {
    try (var ids = new ObjectInserter.Formatter()) {
      return ids.idFor(Constants.OBJ_BLOB, bytes).name();
    }
  }

  /// Returns the latest commits on the current branch that changed the folder, newest first.
  public List<String> commits() throws InterruptedException {
    return output("rev-list", "--max-count=" + MOST_COMMITS, "HEAD", "--", path).lines().toList();
  }

  /// Returns the object id of each file that a commit has in the folder, by relative path.
  public Map<String, String> files(String commit) throws InterruptedException {
    var ids = new HashMap<String, String>();
    for (String entry : output("ls-tree", "-r", "-z", commit + ":" + path).split("\0", -1)) {
      String[] fields = entry.split("[ \t]", 4);
      if (fields.length == 4) {
        ids.put(fields[3], fields[2]);
      }
    }
    return ids;
  }

  /// Returns git's output, or an empty string if git fails, as it does before the first commit.
  private String output(String... arguments) throws InterruptedException {
    var words = new ArrayList<>(List.of(arguments));
    words.addFirst("--literal-pathspecs");
    ProcessResult done = tree.run(words.toArray(String[]::new));
    return done.succeeded() ? done.stdout() : "";
  }
}
