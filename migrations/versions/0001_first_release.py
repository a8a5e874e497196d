"""The catalogue, projects, reports and keys."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    state = op.create_table(
        "catalog_state",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("revision", sa.BigInteger, nullable=False),
        sa.Column("starter_settled", sa.Boolean, nullable=False),
    )
    op.bulk_insert(state, [{"id": 1, "revision": 0, "starter_settled": False}])
    op.create_table(
        "pumps",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("revision", sa.BigInteger, nullable=False, index=True),
        sa.Column("manufacturer", sa.Text, nullable=False),
        sa.Column("model", sa.Text, nullable=False),
        sa.Column("type", sa.Text),
        sa.Column("manufacturer_folded", sa.Text, nullable=False),
        sa.Column("model_folded", sa.Text, nullable=False),
        sa.Column("type_folded", sa.Text),
        sa.Column("origin", sa.Text, nullable=False),
        sa.Column("price", sa.Double),
        sa.Column("currency", sa.Text),
        sa.Column("frequency_hz", sa.Integer),
        sa.Column("integrated_drive", sa.Boolean, nullable=False),
        sa.Column("min_impeller", sa.Double),
        sa.Column("source", sa.Text),
        sa.Column("fit_version", sa.Integer, nullable=False),
        sa.Column("fitted", sa.LargeBinary, nullable=False),
        sa.Column("curves", sa.Text, nullable=False),
        sa.UniqueConstraint("model", "manufacturer"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "deleted_pumps",
        sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("revision", sa.BigInteger, nullable=False, index=True),
    )
    op.create_table(
        "projects",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("portal", sa.Text, nullable=False),
        sa.Column("version", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("updated_at", sa.DateTime, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("client", sa.Text),
        sa.Column("notes", sa.Text),
        sa.Column("search_text", sa.Text, nullable=False),
        sa.Column("duty_count", sa.Integer, nullable=False),
        sa.Column("units", sa.Text, nullable=False),
        sa.Column("duties", sa.Text, nullable=False),
        sa.Index("ix_projects_portal_updated_at", "portal", "updated_at"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "project_pumps",
        sa.Column(
            "project_id", sa.Integer, sa.ForeignKey("projects.id", ondelete="CASCADE"), primary_key=True
        ),
        sa.Column("pump_id", sa.Integer, sa.ForeignKey("pumps.id"), primary_key=True, index=True),
    )
    op.create_table(
        "reports",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("portal", sa.Text, nullable=False),
        sa.Column("project_id", sa.Integer, sa.ForeignKey("projects.id", ondelete="SET NULL"), index=True),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("title", sa.Text, nullable=False),
        sa.Column("document", sa.Text, nullable=False),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "api_keys",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("portal", sa.Text, nullable=False),
        sa.Column("name", sa.Text),
        sa.Column("digest", sa.Text, nullable=False, unique=True),
        sa.Column("last_characters", sa.Text, nullable=False),
        sa.Column("scopes", sa.Text, nullable=False),
        sa.Column("requests_per_minute", sa.Integer, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("revoked_at", sa.DateTime),
        sqlite_autoincrement=True,
    )
