package headroom.server.capacity.imports;

import headroom.server.support.tabular.TableHeader;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** The postal codes of the states, the District of Columbia and the territories. */
public final class UsStates {
  private static final Map<String, String> BY_NAME =
      Arrays.stream(
"""
AL Alabama, AK Alaska, AZ Arizona, AR Arkansas, CA California, CO Colorado, CT Connecticut,
DE Delaware, FL Florida, GA Georgia, HI Hawaii, ID Idaho, IL Illinois, IN Indiana, IA Iowa,
KS Kansas, KY Kentucky, LA Louisiana, ME Maine, MD Maryland, MA Massachusetts, MI Michigan,
MN Minnesota, MS Mississippi, MO Missouri, MT Montana, NE Nebraska, NV Nevada,
NH New Hampshire, NJ New Jersey, NM New Mexico, NY New York, NC North Carolina,
ND North Dakota, OH Ohio, OK Oklahoma, OR Oregon, PA Pennsylvania, RI Rhode Island,
SC South Carolina, SD South Dakota, TN Tennessee, TX Texas, UT Utah, VT Vermont,
VA Virginia, WA Washington, WV West Virginia, WI Wisconsin, WY Wyoming,
DC District of Columbia, DC Washington DC, AS American Samoa, GU Guam,
MP Northern Mariana Islands, PR Puerto Rico, VI Virgin Islands, VI US Virgin Islands"""
                  .split(",\\s+", -1))
          .collect(
              Collectors.toUnmodifiableMap(
                  state -> TableHeader.key(state.substring(3)), state -> state.substring(0, 2)));

  private UsStates() {}

  /**
   * The code of a state, given its name or its code however dotted or cased. Other text stays as it
   * is.
   */
  public static String code(String state) {
    String letters = TableHeader.key(state);
    return letters.length() == 2
        ? letters.toUpperCase(Locale.ROOT)
        : BY_NAME.getOrDefault(letters, state);
  }
}
