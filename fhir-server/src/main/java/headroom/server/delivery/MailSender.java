package headroom.server.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import headroom.profiles.subscription.Channel;
import headroom.profiles.subscription.ChannelHeader;
import headroom.profiles.subscription.Notification;
import headroom.profiles.subscription.PayloadContent;
import headroom.server.delivery.DeliverySettings.Security;
import headroom.server.delivery.DeliverySettings.Smtp;
import headroom.subscriptions.delivery.Sender;
import headroom.subscriptions.delivery.Subscriber;
import jakarta.mail.MessagingException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.MimeMessage;
import java.io.IOException;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.hl7.fhir.r4.model.Communication;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.mail.javamail.MimeMessageHelper;

/** Sends notices as plain text, which a pager gateway can pass on. */
final class MailSender implements Sender {
  private final Smtp smtp;

  MailSender(Smtp smtp) {
    this.smtp = smtp;
  }

  @Override
  public void send(Subscriber subscriber, Notification notification) throws IOException {
    Channel channel = subscriber.channel();
    try {
      var message = new MimeMessage(Session.getInstance(properties(channel)));
      write(message, channel, notification);
      Transport.send(message, smtp.username(), smtp.password());
    } catch (MessagingException failure) {
      String cause =
          failure.getCause() == null
              ? ""
              : " (" + ExceptionUtils.getRootCause(failure).getMessage() + ")";
      throw new IOException(
          "The mail server did not take the message: " + failure.getMessage() + cause, failure);
    }
  }

  private Properties properties(Channel channel) {
    var properties = new Properties();
    properties.setProperty("mail.from", smtp.from());
    properties.setProperty("mail.smtp.host", smtp.host());
    properties.setProperty("mail.smtp.port", Integer.toString(smtp.port()));
    properties.setProperty(
        "mail.smtp.ssl.enable", Boolean.toString(smtp.security() == Security.TLS));
    properties.setProperty(
        "mail.smtp.starttls.required", Boolean.toString(smtp.security() == Security.STARTTLS));
    properties.setProperty(
        "mail.smtp.starttls.enable", Boolean.toString(smtp.security() == Security.STARTTLS));
    properties.setProperty("mail.smtp.ssl.checkserveridentity", "true");
    // A failure to say goodbye, after the message was taken, would otherwise page someone twice.
    properties.setProperty("mail.smtp.quitwait", "false");
    for (String wait : new String[] {"connectiontimeout", "timeout", "writetimeout"}) {
      properties.setProperty("mail.smtp." + wait, Long.toString(channel.timeout().toMillis()));
    }
    return properties;
  }

  private void write(MimeMessage message, Channel channel, Notification notification)
      throws MessagingException {
    boolean attach = channel.payload().toLowerCase(Locale.ROOT).contains("application/");
    var mail =
        new MimeMessageHelper(
            message,
            attach ? MimeMessageHelper.MULTIPART_MODE_MIXED : MimeMessageHelper.MULTIPART_MODE_NO,
            UTF_8.name());
    mail.setFrom(smtp.from());
    mail.setTo(requireNonNull(channel.endpoint()).getSchemeSpecificPart());
    mail.setSubject(
        channel.headers().stream().map(ChannelHeader::value).findFirst().orElse("Headroom notice"));
    mail.setText(text(notification));
    message.setHeader("Auto-Submitted", "auto-generated");
    message.setHeader("Headroom-Event-Number", Long.toString(notification.count()));
    if (attach) {
      byte[] bundle = Sender.encode(notification.bundle(), channel).getBytes(UTF_8);
      mail.addAttachment(
          "notification." + channel.encoding().getFormatContentType(),
          new ByteArrayResource(bundle),
          channel.encoding().getResourceContentTypeNonLegacy());
    }
  }

  private static String text(Notification notification) {
    return switch (notification.type()) {
      case HANDSHAKE -> "Headroom will send notices to this address. No action is needed.";
      case HEARTBEAT -> "Headroom is running, and has no new notice.";
      default ->
          notification.events().stream()
              .map(event -> text(notification, event))
              .collect(Collectors.joining("\n\n"));
    };
  }

  private static String text(Notification notification, Notification.Item event) {
    if (notification.content() == PayloadContent.EMPTY
        || !(event.focus() instanceof Communication notice)) {
      return "Headroom has a new notice.";
    }
    String words =
        notice.getPayload().stream()
            .filter(part -> part.hasContentStringType())
            .map(part -> part.getContentStringType().getValue())
            .collect(Collectors.joining("\n"));
    return notification.content() == PayloadContent.FULL_RESOURCE && !words.isEmpty()
        ? words
        : "Headroom has a new notice: " + notification.urlOf(notice);
  }
}
