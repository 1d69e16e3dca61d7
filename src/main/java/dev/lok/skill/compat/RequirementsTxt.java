package dev.lok.skill.compat;

import dev.lok.skill.content.SourceTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Reads a pip requirements file, and the files that it includes.
final class RequirementsTxt {
  private static final int MOST_FILES = 100;
  private static final Pattern COMMENT = Pattern.compile("(?s)(^|\\s)#.*");
  private static final Pattern INCLUDE = Pattern.compile("(?:-r|--requirement[=\\s])\\s*(.+)");
  private static final Pattern EDITABLE = Pattern.compile("(?:-e|--editable[=\\s])\\s*(.+)");
  private static final Pattern OPTION =
      Pattern.compile(
          "-[cif].+|--(constraint|(extra-)?index-url|no-index|find-links|(no|only|prefer)-binary"
              + "|require-hashes|pre|trusted-host|use-feature)([=\\s].*)?");
  private static final Pattern LINE_OPTIONS =
      Pattern.compile("(?s)\\s--(hash|config-settings|global-option|install-option)\\b.*");
  private static final Pattern EGG = Pattern.compile("[#&]egg=(" + PythonRequirement.NAME + ")");
  private static final Pattern WHEEL = Pattern.compile("(?:^|/)(\\w[\\w.]*+)-\\d[^/]*\\.whl\\b");

  private final SourceTree skill;
  private final Set<String> seen = new HashSet<>();
  private final List<Dependency> found = new ArrayList<>();

  /// Whether any file has an option such as `--index-url`, which applies to the packages of all
  /// files.
  private boolean hasOptions;

  private RequirementsTxt(SourceTree skill) {
    this.skill = skill;
  }

  static List<Dependency> read(SourceTree skill, String path) {
    var reader = new RequirementsTxt(skill);
    reader.file(path);
    return reader.found.stream()
        .map(
            each ->
                reader.hasOptions && each instanceof Dependency.Python python
                    ? python.notPublic()
                    : each)
        .toList();
  }

  private void file(String path) {
    if (!seen.add(path)) {
      return;
    }
    if (seen.size() > MOST_FILES) {
      found.add(new Dependency.Unreadable(path, "over " + MOST_FILES + " files are included"));
      return;
    }
    List<String> lines = DependencyFiles.text(skill, path, found).orElse("").lines().toList();
    var joined = new StringBuilder();
    int first = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      boolean isComment = line.stripLeading().startsWith("#");
      boolean goesOn = !isComment && line.endsWith("\\");
      joined.append(isComment ? "" : line.substring(0, line.length() - (goesOn ? 1 : 0)));
      if (!goesOn || i == lines.size() - 1) {
        int number = first + 1;
        String whole = COMMENT.matcher(joined.toString().replaceAll("\\h", " ")).replaceFirst("");
        line(whole.strip(), path)
            .ifPresent(
                fault ->
                    found.add(new Dependency.Unreadable(path, "line " + number + " " + fault)));
        joined.setLength(0);
        first = i + 1;
      }
    }
  }

  /// Parses one line, and returns what is wrong with it, if anything.
  private Optional<String> line(String line, String path) {
    Matcher include = INCLUDE.matcher(line);
    Matcher editable = EDITABLE.matcher(line);
    if (line.isEmpty()) {
      return Optional.empty();
    } else if (include.matches()) {
      Optional<SourceTree.Spot> other = beside(path, unquoted(include.group(1)));
      other.ifPresent(spot -> file(spot.path()));
      return faultUnless(other.isPresent(), "includes a file that is not in the skill");
    } else if (editable.matches()) {
      return address(unquoted(editable.group(1)), path);
    } else if (line.startsWith("-")) {
      hasOptions = true;
      return faultUnless(OPTION.matcher(line).matches(), "has an option that lok does not know");
    }
    String bare = LINE_OPTIONS.matcher(line).replaceFirst("");
    Optional<Dependency.Python> named = PythonRequirement.parse(bare, path);
    named.map(python -> bare.equals(line) ? python : python.notPublic()).ifPresent(found::add);
    if (named.isPresent()) {
      return Optional.empty();
    }
    return bare.contains("/") || bare.startsWith(".") || bare.matches(PythonRequirement.ARCHIVE)
        ? address(bare, path)
        : Optional.of("is not a requirement");
  }

  /// Parses a package that is given only by its URL or path.
  private Optional<String> address(String text, String path) {
    String[] halves = text.split(";\\s|\\s;", 2);
    String address = halves[0].strip();
    for (Pattern naming : List.of(EGG, WHEEL)) {
      Matcher name = naming.matcher(address);
      if (name.find()) {
        String marker = halves.length == 2 ? halves[1].strip() : "";
        found.add(new Dependency.Python(path, name.group(1), "", marker, false));
        return Optional.empty();
      }
    }
    // A project inside the skill is fine, because its own `pyproject.toml` is read separately.
    return faultUnless(
        beside(path, address.replaceFirst("\\[[^\\[]*]$", "") + "/pyproject.toml").isPresent(),
        "gives an address, and no package's name");
  }

  private Optional<SourceTree.Spot> beside(String path, String other) {
    return other.startsWith("/") ? Optional.empty() : skill.find(path + "/../" + other);
  }

  private static Optional<String> faultUnless(boolean isSound, String fault) {
    return isSound ? Optional.empty() : Optional.of(fault);
  }

  private static String unquoted(String word) {
    return word.replaceFirst("^([\"'])(.*)\\1$", "$2");
  }
}
