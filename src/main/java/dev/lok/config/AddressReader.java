package dev.lok.config;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.Diagnostics;
import dev.lok.http.Authority;
import dev.lok.process.Environment;
import dev.lok.toml.TableReader;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;

/// Reads an HTTP backend's address from its table, or else from its preset's variable.
///
/// The preset's own address applies only if the user gave none. A prompt meant for a private
/// gateway must not go to the vendor because of a typo.
record AddressReader(String name, TableReader fields, Preset preset, Environment environment) {
  /// The keys under which other tools take the address. lok does not read them.
  private static final List<String> OTHER_NAMES =
      List.of("url", "base_url", "api_base", "api_url", "endpoint", "host", "address");

  BackendSettings.Target read(Diagnostics problems) {
    String command = fields.string("command").orElse("").strip();
    // In older configs, a `command` that names a program is ignored if `backend_type` is set.
    boolean isProgram = fields.has("backend_type") && command.matches("([\\w-]+|[/.~][^:]*)( .*)?");
    String example = "write it like \"" + preset.command() + "\"";
    if (!command.isEmpty() && !isProgram) {
      Diagnostic problem =
          Diagnostic.error("backend `" + name + "` needs a URL as its `command`")
              .at(fields.spanOf("command"))
              .help(example);
      BackendSettings.Target target = server(command, problem);
      if (target instanceof BackendSettings.UnreadableAddress) {
        problems.add(problem);
      }
      return target;
    }
    Optional<String> misnamed = OTHER_NAMES.stream().filter(fields::has).findFirst();
    if (misnamed.isPresent()) {
      return new BackendSettings.UnreadableAddress(
          Diagnostic.error(
                  "backend `"
                      + name
                      + "` has its address in `"
                      + misnamed.get()
                      + "`, which lok does not read")
              .help("rename that key to `command`"));
    }
    // The value stays out of the message, since it may hold a password.
    return server(
        environment.variable(preset.urlVariable()).map(this::completed).orElse(preset.command()),
        Diagnostic.error(
                preset.urlVariable() + " is not an address, and backend `" + name + "` needs it")
            .help(example + ", or unset it"));
  }

  private static BackendSettings.Target server(String address, Diagnostic problem) {
    try {
      return BackendReader.isUrl(address)
          ? new BackendSettings.Server(Authority.parse(address.replaceAll("/+(\\?|$)", "$1")))
          : new BackendSettings.UnreadableAddress(problem);
    } catch (URISyntaxException e) {
      return new BackendSettings.UnreadableAddress(problem);
    }
  }

  /// Turns a variable's value into a URL. Any variable may hold `host:port`. Ollama's server also
  /// reads `OLLAMA_HOST`, so that one may hold `host` or `:port` too.
  private String completed(String value) {
    String url = value.strip();
    if (!url.contains("://")) {
      if (preset.protocol() == BackendKind.OLLAMA) {
        url = "http://" + url.replaceFirst("^(\\[.*]|[^:/]*)(?=/|$)", "$1:11434");
      } else if (url.matches("[^/]*:\\d+(/.*)?")) {
        url = "http://" + url;
      }
    }
    return url.replaceFirst("://((0\\.0\\.0\\.0|\\[::])(?=:|$)|(?=:))", "://127.0.0.1");
  }
}
