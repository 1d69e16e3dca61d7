package dev.lok.material;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.files.Folders;
import dev.lok.forge.Forge;
import dev.lok.forge.Post;
import dev.lok.forge.Ticket;
import dev.lok.git.Git;
import dev.lok.git.Inventory;
import dev.lok.json.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SequencedMap;
import java.util.regex.Pattern;

/// The things that a `gather` step can collect.
///
/// @param root where paths start outside git
/// @param forge the one that the user names, if any
public record Gathering(Git git, Path root, Forge.Brand forge) {
  /// The values of `from`.
  public enum From {
    STAGED,
    UNCOMMITTED,
    RANGE,
    FILES,
    OVERVIEW,
    PR,
    ISSUE,
    CHECKS,
    SUGGESTION
  }

  /// Throws a `DiagnosticException` if it cannot be had.
  ///
  /// @param of the range, the path, or the pull request or issue
  /// @param about the topic of an overview or a suggestion
  /// @param backends the kind of each usable backend, by name
  public Material collect(From from, String of, String about, SequencedMap<String, String> backends)
      throws InterruptedException {
    Inventory inventory = Inventory.of(git, root);
    var changes = new Changes(inventory);
    return switch (from) {
      case STAGED -> inContext(changes.staged(), inventory.top(), inventory);
      case UNCOMMITTED -> inContext(changes.uncommitted(), inventory.top(), inventory);
      case RANGE -> inContext(changes.range(of), inventory.top(), inventory);
      case FILES -> {
        Path place = place(of, inventory);
        yield inContext(Sources.under(place, inventory).inParts(), place, inventory);
      }
      case OVERVIEW -> {
        Path place = place(of, inventory);
        var overview = new Overview(Sources.under(place, inventory), about);
        yield inContext(overview.toMaterial(), place, inventory);
      }
      case PR -> pullRequest(Ticket.parse(Ticket.Kind.PR, of), inventory);
      case ISSUE -> {
        Ticket issue = Ticket.parse(Ticket.Kind.ISSUE, of);
        Forge.Topic topic = Forge.of(issue, forge, git).read(issue);
        yield described(
            new Material(topic.title(), Json.object(), List.of()), topic, isLocal(issue));
      }
      case CHECKS -> {
        Ticket pullRequest = Ticket.parse(Ticket.Kind.PR, of);
        yield new CheckLogs(Forge.of(pullRequest, forge, git).checks(pullRequest)).toMaterial();
      }
      case SUGGESTION -> {
        Suggestion best = Suggestion.of(about, backends);
        yield new Material(
            best.backends().getFirst() + ", since " + best.reason(), best.toJson(), List.of());
      }
    };
  }

  /// The files that findings about `material` are checked against.
  public Edition edition(From from, String of, Material material) throws InterruptedException {
    Inventory inventory = Inventory.of(git, root);
    String revision =
        switch (from) {
          case STAGED -> Edition.INDEX;
          case RANGE -> new Changes(inventory).end(of);
          case PR -> null;
          default -> Edition.DISK;
        };
    return new Edition(inventory, revision, material.gaps());
  }

  public Stack stack(String of) throws InterruptedException {
    Inventory inventory = Inventory.of(git, root);
    return Stack.of(place(of, inventory), inventory);
  }

  private Material pullRequest(Ticket ticket, Inventory inventory) throws InterruptedException {
    Forge host = Forge.of(ticket, forge, git);
    Forge.Topic topic = host.read(ticket);
    boolean isLocal = inventory.isRepository() && isLocal(ticket);
    Material diff =
        described(new Changes(inventory).of(host.diff(ticket), isLocal, List.of()), topic, isLocal);
    return isLocal ? inContext(diff, inventory.top(), inventory) : diff.with("context", "");
  }

  private boolean isLocal(Ticket ticket) throws InterruptedException {
    return ticket.repository().isEmpty()
        || Forge.remote(git)
            .matches("(?i).*[:/]" + Pattern.quote(ticket.repository()) + "(\\.git)?/?");
  }

  private Path place(String written, Inventory inventory) {
    Path place = Folders.resolved(git.environment().resolve(written));
    if (!Files.exists(place) || !place.startsWith(inventory.top())) {
      throw Diagnostic.error(
              Files.exists(place)
                  ? written + " is outside the project"
                  : "there is no file or folder " + written)
          .help("check the path; --dir works in another project")
          .refusal();
    }
    return place;
  }

  /// What lok has said there itself is no news to a model.
  private static Material described(Material material, Forge.Topic topic, boolean isLocal) {
    List<String> comments =
        topic.comments().stream()
            .map(Forge.Comment::body)
            .filter(body -> !Post.isMarked(body))
            .toList();
    return new Material(
        material.summary(),
        material
            .fields()
            .with("title", topic.title())
            .with("body", topic.body())
            .with("url", topic.url())
            .with("comments", Json.strings(comments))
            .with("local", isLocal),
        material.gaps());
  }

  private static Material inContext(Material material, Path place, Inventory inventory)
      throws InterruptedException {
    return material.with("context", Stack.of(place, inventory).text());
  }
}
