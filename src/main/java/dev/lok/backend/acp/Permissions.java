package dev.lok.backend.acp;

import dev.lok.backend.call.Access;
import dev.lok.files.Folders;
import dev.lok.json.Json;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.stream.StreamSupport;

/// Decides which tool calls a step's access allows.
///
/// @param directory the folder that the agent works in
record Permissions(Access access, Path directory) {
  boolean allow(Json toolCall) {
    return switch (toolCall.get("kind").string()) {
      case "think" -> true;
      case "read", "search" -> access == Access.RUN || staysInProject(toolCall);
      case "edit", "delete", "move" -> access != Access.READ && staysInProject(toolCall);
      // In another mode, the agent might stop asking.
      case "switch_mode" -> false;
      default -> access == Access.RUN;
    };
  }

  private boolean staysInProject(Json toolCall) {
    Path top = top();
    return toolCall.get("locations").items().stream()
        .allMatch(location -> isBelow(top, location.get("path").string()));
  }

  /// The top of the repository, since lok may have been started in a folder below it.
  private Path top() {
    Path start = Folders.resolved(directory);
    for (Path folder = start; folder != null; folder = folder.getParent()) {
      if (Folders.isTaken(folder.resolve(".git"))) {
        return folder;
      }
    }
    return start;
  }

  private boolean isBelow(Path top, String path) {
    try {
      Path real = Folders.resolved(directory.resolve(path)).normalize();
      return real.startsWith(top)
          && StreamSupport.stream(top.relativize(real).spliterator(), false)
              .noneMatch(name -> name.toString().equalsIgnoreCase(".git"));
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
