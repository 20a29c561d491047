package headroom.server.access;

import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** SMART system scopes. The names of version 1 stand for the letters of version 2. */
public final class Scopes {
  /** What a login has unless it is given less. Its roles still decide what it may do. */
  public static final String ALL = "system/*.cruds";

  private static final Pattern SCOPE =
      Pattern.compile("system/(\\*|[A-Z][A-Za-z]+)\\.(read|write|\\*|(?=.)c?r?u?d?s?)");

  private Scopes() {}

  public static boolean isValid(String scope) {
    return SCOPE.matcher(scope).matches();
  }

  /**
   * The part of what was asked for that is held. A scope that is wholly held keeps its spelling.
   */
  public static Set<String> granted(Collection<String> asked, Collection<String> held) {
    Set<String> granted = new TreeSet<>();
    for (String scope : asked.stream().filter(Scopes::isValid).toList()) {
      if (letters(scope).chars().allMatch(letter -> permit(held, type(scope), (char) letter))) {
        granted.add(scope);
        continue;
      }
      for (String own : held) {
        String type = type(scope).equals("*") ? type(own) : type(scope);
        String shared = letters(scope).replaceAll("[^" + letters(own) + "]", "");
        if (covers(own, type) && !shared.isEmpty()) {
          granted.add("system/" + type + "." + shared);
        }
      }
    }
    return granted;
  }

  static boolean permit(Collection<String> held, String type, char letter) {
    for (String scope : held) {
      if (covers(scope, type) && letters(scope).indexOf(letter) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean covers(String scope, String type) {
    return type(scope).equals("*") || type(scope).equals(type);
  }

  private static String type(String scope) {
    return scope.substring(scope.indexOf('/') + 1, scope.indexOf('.'));
  }

  private static String letters(String scope) {
    String permission = scope.substring(scope.indexOf('.') + 1);
    return switch (permission) {
      case "read" -> "rs";
      case "write" -> "cud";
      case "*" -> "cruds";
      default -> permission;
    };
  }
}
