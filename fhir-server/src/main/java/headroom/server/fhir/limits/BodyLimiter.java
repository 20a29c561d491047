package headroom.server.fhir.limits;

import static java.nio.charset.StandardCharsets.UTF_8;

import ca.uhn.fhir.rest.server.exceptions.BaseServerResponseException;
import ca.uhn.fhir.util.UrlUtil;
import headroom.profiles.Outcomes;
import headroom.server.fhir.read.SearchQuery;
import headroom.server.support.tabular.Table;
import headroom.server.support.tabular.TextDecoder;
import headroom.server.support.tabular.UnreadableException;
import jakarta.servlet.http.HttpServletRequest;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.hl7.fhir.r4.model.OperationOutcome.IssueType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.util.unit.DataSize;

/** Reads a request's body within the limits, so that nothing after this meets one beyond them. */
@Component
public final class BodyLimiter {
  /** A sign-in, a token request or a crew's update; nobody unknown gets to fill the memory. */
  private static final DataSize ANONYMOUS = DataSize.ofKilobytes(64);

  private static final Pattern OPERATION = Pattern.compile(".*/(\\$|%24)[\\w-]+");
  private static final Pattern UPLOAD = Pattern.compile(".*/(\\$|%24)import[\\w-]*");
  private static final Pattern JSON = Pattern.compile("(.*[/+])?(nd)?json(\\+fhir)?");
  private static final Pattern XML = Pattern.compile("(.*[/+])?xml(\\+fhir)?");

  private static final String NO_PARAMETERS = "{\"resourceType\":\"Parameters\"}";

  private final LimitSettings limits;
  private final NestingCheck shape;

  BodyLimiter(LimitSettings limits) {
    this.limits = limits;
    this.shape = new NestingCheck(limits);
  }

  /** The request with its body unpacked and checked; JSON and XML come out as plain UTF-8. */
  public HttpServletRequest read(HttpServletRequest request, boolean loggedIn) {

    if (request.getContentLengthLong() <= 0
        && request.getHeader(HttpHeaders.TRANSFER_ENCODING) == null) {
      boolean bareCall =
          request.getMethod().equals("POST")
              && !isUpload(request)
              && OPERATION.matcher(request.getRequestURI()).matches();
      // Clients send their usual Content-Type even with no body, and HAPI would then try to parse
      // one.
      return bareCall && request.getContentType() != null
          ? new BufferedRequest(
              request, NO_PARAMETERS.getBytes(UTF_8), MediaType.APPLICATION_JSON_VALUE, null)
          : request;
    }
    byte[] body =
        bytes(
            request,
            !loggedIn
                ? ANONYMOUS
                : isUpload(request) ? DataSize.ofBytes(Table.MAX_BYTES) : limits.body());
    String declared = Objects.toString(request.getContentType(), "");
    String type = declared.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
    boolean json = JSON.matcher(type).matches();
    if (json || XML.matcher(type).matches()) {
      String text = text(body, declared);
      if (json) {
        shape.checkJson(text);
      } else {
        shape.checkXml(text);
      }
      return new BufferedRequest(request, text.getBytes(UTF_8), type + ";charset=UTF-8", null);
    }
    // HAPI's client loses the Content-Type of a form when it packs it, and a search can be no
    // other.
    boolean form =
        type.equals(MediaType.APPLICATION_FORM_URLENCODED_VALUE)
            || (type.isEmpty() && request.getRequestURI().endsWith("/_search") && body.length > 0);
    if (body.length == 0
        || (OPERATION.matcher(request.getRequestURI()).matches() && !type.contains("turtle"))) {
      // An operation may take a file, which curl calls a form unless it is told otherwise.
      return new BufferedRequest(
          request, body, form ? MediaType.APPLICATION_OCTET_STREAM_VALUE : declared, null);
    }
    if (form && body[0] != '{' && body[0] != '<') {
      return new BufferedRequest(
          request, body, MediaType.APPLICATION_FORM_URLENCODED_VALUE, form(request, body));
    }
    throw Outcomes.error(
        415,
        IssueType.NOTSUPPORTED,
        HttpHeaders.CONTENT_TYPE,
        "send application/fhir+json or application/fhir+xml");
  }

  private static byte[] bytes(HttpServletRequest request, DataSize limit) {
    if (request.getContentLengthLong() > limit.toBytes()) {
      throw tooLarge(limit);
    }
    try (InputStream in = unpacked(request)) {
      byte[] body = in.readNBytes((int) limit.toBytes() + 1);
      if (body.length > limit.toBytes()) {
        throw tooLarge(limit);
      }
      return body;
    } catch (ZipException | EOFException e) {
      throw Outcomes.error(
          400,
          IssueType.STRUCTURE,
          "The body is cut short, or is not the gzip that Content-Encoding says it is.");
    } catch (IOException e) {
      throw Outcomes.error(408, IssueType.TIMEOUT, "The body did not arrive whole; send it again.");
    }
  }

  private static InputStream unpacked(HttpServletRequest request) throws IOException {
    return switch (Objects.toString(request.getHeader(HttpHeaders.CONTENT_ENCODING), "")
        .toLowerCase(Locale.ROOT)) {
      // Some clients put the charset here.
      case "", "identity", "utf-8" -> request.getInputStream();
      case "gzip", "x-gzip" -> new GZIPInputStream(request.getInputStream());
      default ->
          throw Outcomes.error(
              415,
              IssueType.NOTSUPPORTED,
              HttpHeaders.CONTENT_ENCODING,
              "use gzip, or leave the header out");
    };
  }

  private static String text(byte[] body, String contentType) {
    try {
      return TextDecoder.decode(body, MediaType.parseMediaType(contentType).getCharset());
    } catch (UnreadableException e) {
      throw Outcomes.error(400, IssueType.STRUCTURE, "The body cannot be read: " + e.getMessage());
    } catch (IllegalArgumentException e) {
      throw Outcomes.error(
          415,
          IssueType.NOTSUPPORTED,
          HttpHeaders.CONTENT_TYPE,
          "its charset or another parameter is not understood; use charset=utf-8");
    }
  }

  private static Map<String, String[]> form(HttpServletRequest request, byte[] body) {
    try {
      return UrlUtil.parseQueryStrings(
          Objects.toString(request.getQueryString(), ""), new String(body, UTF_8));
    } catch (IllegalArgumentException e) {
      throw SearchQuery.brokenEscape("form");
    }
  }

  private static BaseServerResponseException tooLarge(DataSize limit) {
    return Outcomes.error(
        413,
        IssueType.TOOLONG,
        String.format(
            Locale.ROOT,
            "The body may have %,d bytes at most, also when unpacked; send it in parts.",
            limit.toBytes()));
  }

  private static boolean isUpload(HttpServletRequest request) {
    return UPLOAD.matcher(request.getRequestURI()).matches();
  }
}
