package headroom.server.storage;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.stereotype.Component;

/** The present transaction's Hibernate session. */
@Component
final class HibernateSession {
  private final EntityManagerFactory entityManagers;

  HibernateSession(EntityManagerFactory entityManagers) {
    this.entityManagers = entityManagers;
  }

  /**
   * Writes out what Hibernate holds back and forgets what it has read. A handler takes its lock
   * midway through a transaction, and must then see the database, not an earlier copy of it.
   */
  EntityManager settle() {
    EntityManager session =
        requireNonNull(EntityManagerFactoryUtils.getTransactionalEntityManager(entityManagers));
    session.flush();
    session.clear();
    return session;
  }
}
