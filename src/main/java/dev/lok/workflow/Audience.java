package dev.lok.workflow;

import dev.lok.consensus.Consensus;
import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Located;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Whom a query is put to, as written. With no backends and no role, it is the default backends.
public record Audience(
    List<Located<String>> backends,
    @Nullable Located<String> role,
    @Nullable Boolean parallel,
    @Nullable Integer minSuccess,
    @Nullable Consensus consensus) {

  /// Reads names that may each be several, with commas between.
  public static List<Located<String>> names(List<Located<String>> written) {
    var names = new LinkedHashMap<String, Located<String>>();
    for (Located<String> list : written) {
      for (String name : list.value().split(",", -1)) {
        if (name.isBlank()) {
          throw Diagnostic.error("a backend's name is empty")
              .at(list.span())
              .help("write names like `claude,codex`")
              .refusal();
        }
        names.putIfAbsent(name.strip(), new Located<>(name.strip(), list.span()));
      }
    }
    return List.copyOf(names.values());
  }
}
