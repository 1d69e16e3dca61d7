package dev.lok.skill.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.lok.diagnostic.Diagnostic;
import dev.lok.diagnostic.DiagnosticException;
import dev.lok.files.Sha256;
import dev.lok.files.TreeEntry;
import dev.lok.http.Authority;
import dev.lok.http.Download;
import dev.lok.http.Http;
import dev.lok.http.JsonPages;
import dev.lok.json.Json;
import dev.lok.secret.Secrets;
import dev.lok.skill.content.Archives;
import dev.lok.skill.content.Blob;
import dev.lok.skill.content.SkillFiles;
import dev.lok.skill.content.SourceTree;
import dev.lok.skill.content.UnpackLimits;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;

/// A site's `.well-known` index of skills, in version 0.1.0 or 0.2.0.
///
/// @param url the index's address after redirects, against which its links are resolved
public record WellKnownIndex(URI url, Json index) {
  public static final String PREFIX = "well-known:";

  /// Matches a skill name: digits and non-capital letters of any script, joined by single hyphens.
  private static final String NAME = "(?!-|.*--|.*-$)[\\p{Ll}\\p{Lo}\\p{Lm}\\p{M}\\p{N}-]+";

  private static final String SCHEMA = "https://schemas.agentskills.io/discovery/0.2.0/schema.json";

  /// Fetches the index of a site, or of a path on it. Returns empty if there is none.
  public static Optional<WellKnownIndex> at(URI site, JsonPages pages) throws InterruptedException {
    String base = site.toString().replaceFirst("/\\.well-known(/.*)?$|/+$", "");
    for (String folder : List.of("agent-skills", "skills")) {
      URI url = URI.create(base + "/.well-known/" + folder + "/index.json");
      JsonPages.Page page = pages.get(url).orElse(new JsonPages.Page(url, Json.NULL, null));
      Json index = page.body();
      if (!index.get("$schema").isNull() && !index.get("$schema").string().equals(SCHEMA)) {
        throw Diagnostic.error(url + " is of a version that lok does not know")
            .help("upgrade lok")
            .failure();
      } else if (index.get("skills") instanceof Json.Arr) {
        return Optional.of(new WellKnownIndex(page.url(), index));
      }
    }
    return Optional.empty();
  }

  static Snapshot snapshot(SourceSpec spec, Http http, Consumer<String> progress)
      throws InterruptedException {
    String site = spec.address().substring(PREFIX.length());
    String name = requireNonNullElse(spec.ref(), "");
    if (!site.matches("https?://\\w[\\w.:-]*(/[\\w./~-]*)?")
        || Authority.find(URI.create(site)).isEmpty()
        || name.isEmpty()) {
      throw Diagnostic.error(
              "`" + Secrets.maskSettings(spec.address()) + "` does not name a skill on a site")
          .help("write " + PREFIX + "https://example.com#NAME")
          .usageError();
    }
    WellKnownIndex index =
        at(URI.create(site), new JsonPages(http, Map.of()))
            .orElseThrow(
                () ->
                    Diagnostic.error(site + " has no index of skills")
                        .help("check the address")
                        .failure());
    return new Snapshot(
        new SourceTree(index.fetch(name, http, progress)),
        new LockedSource(spec.address(), name, "", null),
        name);
  }

  /// Returns the entries, excluding any whose name the specification forbids.
  public List<Json> skills() {
    return index.get("skills").items().stream()
        .filter(entry -> entry.get("name").string().matches(NAME))
        .toList();
  }

  /// Downloads one skill, and verifies its digest if the index has digests.
  private TreeEntry.Folder fetch(String name, Http http, Consumer<String> progress)
      throws InterruptedException {
    Json entry =
        skills().stream()
            .filter(each -> each.get("name").string().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    Diagnostic.error(shown(url) + " has no skill `" + name + "`")
                        .help("`lok skill search` shows what it has")
                        .failure());
    if (index.get("$schema").isNull() && entry.get("digest").isNull()) {
      var files = new TreeMap<String, Blob>();
      for (String file : entry.get("files").texts()) {
        if (file.matches("(?s)|/.*|(.*/)?\\.\\.(/.*)?|.*[\\\\\0].*")) {
          throw broken(name, "has a file outside its folder");
        }
        files.put(
            file,
            new Blob(
                get(
                    name,
                    URLEncoder.encode(name + "/" + file, UTF_8)
                        .replace("+", "%20")
                        .replace("%2F", "/"),
                    http,
                    progress),
                Blob.Mode.FILE));
      }
      return new SkillFiles(files).toFolder();
    }
    byte[] bytes = get(name, entry.get("url").string(), http, progress);
    if (!entry.get("digest").string().equalsIgnoreCase("sha256:" + Sha256.hex(bytes))) {
      throw Diagnostic.error(
              "the download of `" + name + "` does not match the digest in " + shown(url))
          .help("tell whoever runs that site; nothing of it is installed")
          .objection();
    }
    return switch (entry.get("type").string()) {
      case "skill-md" -> SkillFiles.of("SKILL.md", new Blob(bytes, Blob.Mode.FILE)).toFolder();
      case "archive" ->
          Archives.open(bytes, name).orElseThrow(() -> broken(name, "is not an archive")).top();
      default -> throw broken(name, "has a type that lok does not know");
    };
  }

  private byte[] get(String name, String link, Http http, Consumer<String> progress)
      throws InterruptedException {
    try {
      URI file = url.resolve(new URI(new URI(link).toASCIIString()));
      if (Authority.find(file).isPresent()
          && ("https".equals(file.getScheme()) || url.getScheme().equals(file.getScheme()))) {
        return Download.of(file, shown(file), UnpackLimits.MOST_MIB, http, progress);
      }
    } catch (URISyntaxException e) {
      // The error is thrown below.
    }
    throw broken(name, "has an address that is malformed or less secure");
  }

  /// Removes the query for display. A redirect may lead to a signed URL, whose query is a secret.
  private static String shown(URI address) {
    return address.toString().replaceFirst("\\?.*", "");
  }

  private DiagnosticException broken(String name, String fault) {
    return Diagnostic.error("`" + name + "` in " + shown(url) + " " + fault)
        .help("tell whoever runs that site")
        .failure();
  }
}
