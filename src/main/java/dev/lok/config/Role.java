package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.toml.Node;
import dev.lok.toml.TableReader;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A name for a choice of backends. With no backends listed, it takes the default ones.
///
/// @param timeout takes the place of `defaults.timeout` in the role's calls
public record Role(
    String name,
    String description,
    List<Node.Text> backends,
    Execution execution,
    int minSuccess,
    @Nullable Duration timeout) {
  /// The role that exists without being declared.
  public static final Role DEFAULT =
      new Role("default", "The default backends", List.of(), Execution.FIRST, 1, null);

  private static final List<String> KEYS =
      List.of("description", "backends", "execution", "min_success", "strategy");

  /// How a role uses its backends.
  public enum Execution {
    /// Ask the first backend that this machine has.
    FIRST,
    /// Ask all backends at the same time.
    PARALLEL,
    /// Ask each backend in turn, until one answers.
    FALLBACK
  }

  /// A role's table as it is written in a config, a team or a workflow. A key that it leaves out
  /// keeps the value from the earlier definition of that role.
  public record Layer(
      Optional<String> description,
      Optional<List<Node.Text>> backends,
      Optional<Execution> execution,
      Optional<Integer> minSuccess,
      Optional<RoleStrategy> strategy) {

    public static Layer read(
        TableReader fields, Diagnostic.Severity unknownKeys, Diagnostics problems) {
      fields.expect(KEYS, unknownKeys);
      Optional<RoleStrategy> strategy = RoleStrategy.read(fields, unknownKeys, problems);
      if (strategy.isPresent() && fields.has("execution")) {
        problems.add(
            Diagnostic.error("a role cannot have both `execution` and `strategy`")
                .as(unknownKeys)
                .at(fields.spanOf("strategy"))
                .help("remove one of them; lok uses `execution` and ignores `strategy`"));
        strategy = Optional.empty();
      }
      return new Layer(
          fields.string("description"),
          fields.texts("backends"),
          fields.choice("execution", Execution.class),
          fields.count("min_success", 1),
          strategy);
    }

    public Role over(String name, @Nullable Role below) {
      Role base = below == null ? new Role(name, "", List.of(), Execution.FIRST, 1, null) : below;
      return new Role(
          name,
          description.orElse(base.description),
          backends.orElse(base.backends),
          execution.or(() -> strategy.map(RoleStrategy::execution)).orElse(base.execution),
          minSuccess.or(() -> strategy.map(RoleStrategy::minSuccess)).orElse(base.minSuccess),
          strategy.isPresent() ? strategy.get().timeout().orElse(null) : base.timeout);
    }
  }
}
