package headroom.rules.language;

import headroom.rules.plan.Capability;
import headroom.rules.plan.Plan;
import headroom.rules.plan.Roles;
import headroom.rules.yaml.InvalidFileException;
import headroom.rules.yaml.Problem;
import headroom.rules.yaml.Spelling;
import java.text.Normalizer;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a commented first plan for some registered facilities.
 *
 * @param states the states to take facilities from; all if empty
 * @param counties likewise, the counties
 */
public record StarterPlan(
    String id, String title, ZoneId zone, List<String> states, List<String> counties) {
  /** Leaves room for a number that tells two of one name apart. */
  private static final int KEY_LENGTH = 40;

  private static final String TEMPLATE =
      """
      # A starter plan. Its facilities come from a list; its rules are only a common beginning.
      # Change both to match your policy, then run 'headroom plan check' on this file.
      # docs/plan-language.md explains every key.
      plan: %s
      title: %s
      zone: %s

      # Check each facility, since ambulances are routed by what it says here.
      #   id:      its id on the server, which an import of the same list gives it too
      #   can:     what it treats. Lists rarely know of pci, stroke, burn or obstetrics: add them.
      #   assumed: what the type of hospital suggests. Move it to 'can' once it is confirmed.
      #   suits:   whom it is chosen for, if not everyone. Use 'takes' if it cannot treat others at all.
      facilities:
      %s
      # The first status is the normal one.
      statuses:
        open: {title: Open, effective: open}
        divert:
          title: Diversion
          effective: diverting
          expires-after: 2h # It then lapses, unless it is declared again.
          advice:
            - {for: {acuity: critical}, is: accept}
        closed: {title: Closed, effective: closed}

      # A mode is a rule for the whole region. This one would reopen every ED once two divert.
      # modes:
      #   all-open:
      #     title: All open
      #     start: automatic
      #     when: {at-least: 2, showing: [divert]}
      #     clears: [divert]
      #     ends: {after: 3h}
      """;

  /**
   * The plan, whose text is the file to save.
   *
   * @throws InvalidFileException if the id is unfit, or no facility can be an ED
   */
  public Plan of(List<RegisteredSite> register) {
    List<RegisteredSite> sites = candidates(register);
    requireEach(states, "state", register.stream().map(RegisteredSite::state));
    requireEach(
        counties,
        "county",
        register.stream().filter(site -> among(states, site.state())).map(RegisteredSite::county));
    boolean edsAreMarked = marksEds(sites);
    Set<String> keys = new HashSet<>(List.of(PlanNames.ALL, PlanNames.EDS));
    keys.addAll(Roles.BUILT_IN);
    sites.forEach(site -> keys.add(site.id()));
    var eds = new StringBuilder();
    var others = new StringBuilder();
    for (RegisteredSite site : sites) {
      Map<String, String> details = SiteYaml.details(site);
      String key = key(site, keys);
      if (key.equals(site.id())) {
        details.remove("id");
      }
      if (site.assumed().contains(Capability.PEDIATRICS)) {
        details.put("suits", "{child: true} # Its type is a children's hospital.");
      } else if (site.assumed().contains("obstetrics")) {
        details.put(
            "suits",
            "{needs: [pregnant], without-needs: [cardiac-arrest, major-trauma, stemi, stroke, burn]} # Its type is a women's hospital.");
      }
      String lines =
          details.entrySet().stream()
              .map(detail -> "  " + detail.getKey() + ": " + detail.getValue() + "\n")
              .collect(Collectors.joining());
      Optional<String> doubt = whyLeftOut(site, edsAreMarked);
      if (doubt.isPresent()) {
        (key + ": # " + doubt.get() + "\n" + lines)
            .lines()
            .forEach(line -> others.append("  # ").append(line).append('\n'));
      } else {
        eds.append(
            (key
                    + (hasEd(site)
                        ? ":\n"
                        : ": # Check that it has an ED: the list does not say.\n")
                    + lines)
                .indent(2));
      }
    }
    if (eds.isEmpty()) {
      throw problem(
          sites.stream().anyMatch(site -> site.position() != null)
              ? "None of these facilities seems to have an ED."
              : "No open facility here has a position.",
          "Use a list with latitude, longitude and capabilities, or add HIFLD's to CMS's.");
    }
    if (!others.isEmpty()) {
      eds.append(
              "\n  # Left out. Take one in if it has an ED, or with 'kind: site' for arranged moves only.\n")
          .append(others);
    }
    return Plans.parse(
        id + ".yaml",
        TEMPLATE.formatted(
            id.matches("[a-z0-9-]+") ? id : SiteYaml.quoted(id),
            SiteYaml.quoted(title),
            zone.getId(),
            eds));
  }

  /** The facilities that {@link #of} only lists in comments, each with the reason. */
  public Map<RegisteredSite, String> leftOut(List<RegisteredSite> register) {
    List<RegisteredSite> sites = candidates(register);
    boolean edsAreMarked = marksEds(sites);
    Map<RegisteredSite, String> reasons = new LinkedHashMap<>();
    sites.forEach(site -> whyLeftOut(site, edsAreMarked).ifPresent(why -> reasons.put(site, why)));
    return reasons;
  }

  private List<RegisteredSite> candidates(List<RegisteredSite> register) {
    return register.stream()
        .filter(
            site -> site.open() && among(states, site.state()) && among(counties, site.county()))
        .sorted(
            Comparator.comparing((RegisteredSite site) -> site.position() == null)
                .thenComparing(RegisteredSite::name))
        .toList();
  }

  private static boolean marksEds(List<RegisteredSite> sites) {
    return sites.stream().anyMatch(site -> site.can().contains(Capability.EMERGENCY));
  }

  private static boolean hasEd(RegisteredSite site) {
    return Stream.concat(site.can().stream(), site.assumed().stream())
        .anyMatch(code -> code.equals(Capability.EMERGENCY) || code.contains("trauma-"));
  }

  /** CMS says of every hospital with a CCN whether it has an ED, so there no mark means none. */
  private static Optional<String> whyLeftOut(RegisteredSite site, boolean edsAreMarked) {
    if (site.position() == null) {
      return Optional.of("It has no position; it may be here already under another name.");
    }
    if (site.assumed().contains("psychiatric") && !site.assumed().contains("inpatient")) {
      return Optional.of(
          "It is a psychiatric hospital, whose emergency service may be for that alone.");
    }
    if (hasEd(site)) {
      return Optional.empty();
    }
    if (edsAreMarked && site.identifiers().containsKey("ccn")) {
      return Optional.of("The list gives it no emergency services.");
    }
    return site.type() == null
            || site.can().contains("inpatient")
            || site.assumed().contains("inpatient")
        ? Optional.empty()
        : Optional.of("Its type is " + SiteYaml.quoted(site.type()) + ".");
  }

  /** An id that somebody chose serves as it is; one made from a number gives way to the name. */
  private static String key(RegisteredSite site, Set<String> taken) {
    if (site.id().matches("[a-z]+(-[a-z]+)*")
        && !List.of(PlanNames.ALL, PlanNames.EDS).contains(site.id())
        && !Roles.BUILT_IN.contains(site.id())) {
      return site.id();
    }
    String words =
        Normalizer.normalize(site.name(), Normalizer.Form.NFD)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[\\p{M}'’]", "")
            .replaceAll("[^a-z0-9]+", "-");
    String base =
        (words.length() > KEY_LENGTH
                ? words.substring(0, KEY_LENGTH + 1).replaceFirst("-[^-]*$", "")
                : words)
            .replaceAll("^-|-$", "")
            .replaceFirst("^$", "facility");
    String key = base;
    for (int number = 2; !taken.add(key); number++) {
      key = base + "-" + number;
    }
    return key;
  }

  private void requireEach(List<String> wanted, String what, Stream<@Nullable String> values) {
    Set<String> known =
        values.filter(Objects::nonNull).collect(Collectors.toCollection(TreeSet::new));
    for (String name : wanted) {
      if (known.stream().noneMatch(value -> among(List.of(name), value))) {
        throw problem(
            "No facility is in the " + what + " " + Spelling.quote(name) + ".",
            Spelling.suggest(name, known));
      }
    }
  }

  private static boolean among(List<String> wanted, @Nullable String value) {
    return wanted.isEmpty()
        || (value != null && wanted.stream().anyMatch(name -> plain(name).equals(plain(value))));
  }

  private static String plain(String name) {
    return name.strip().toLowerCase(Locale.ROOT).replaceFirst(" (county|parish)$", "");
  }

  private InvalidFileException problem(String message, String suggestion) {
    return new InvalidFileException(List.of(new Problem(id, 0, message, suggestion)));
  }
}
