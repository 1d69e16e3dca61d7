package dev.lok.config;

import dev.lok.diagnostic.Diagnostics;
import dev.lok.toml.TableReader;
import java.util.Map;

/// The tables about finding and sharing skills.
public record SharingSettings(
    SkillSettings skills, Map<String, Hub> hubs, Map<String, Profile> profiles) {
  static SharingSettings read(TableReader top, Diagnostics problems) {
    return new SharingSettings(
        SkillSettings.read(top.table("skills")),
        top.named("hubs", (name, hub) -> Hub.read(name, hub, problems)),
        top.named("profiles", (_, profile) -> Profile.read(profile)));
  }
}
