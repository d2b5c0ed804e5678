"""Format 1: the four families, their edges, joint counts, and what the file covers."""

from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

CORRESPONDENCE = """
CREATE VIEW correspondence AS SELECT
  e.id, e.n, e.path, e.growth, e.sigma, e.preorder, e.inv, e.des, e.maj, e.mad,
  dts.id AS dts_id, dts.upper_path AS dts_upper_path, dts.labels AS dts_labels,
  dts.area AS dts_area, dts.tiles AS dts_tiles, dts.art AS dts_art, dts.dis AS dts_dis,
  dtr.id AS dtr_id, dtr.upper_path AS dtr_upper_path, dtr.labels AS dtr_labels,
  dtr.area AS dtr_area, dtr.tiles AS dtr_tiles, dtr.art AS dtr_art, dtr.dis AS dtr_dis,
  m.id AS matching_id, m.shape, m.pairs, m.min_word, m.nestings, m.crossings, m.des AS matching_des
FROM linear_extension AS e
JOIN edge AS to_dts ON to_dts.source_id = e.id AND to_dts.bijection = 'dts'
JOIN tiling AS dts ON dts.id = to_dts.target_id
JOIN edge AS to_dtr ON to_dtr.source_id = e.id AND to_dtr.bijection = 'dtr'
JOIN tiling AS dtr ON dtr.id = to_dtr.target_id
JOIN edge AS to_m ON to_m.source_id = e.id AND to_m.bijection = 'match'
JOIN matching AS m ON m.id = to_m.target_id
"""


def integers(*names: str) -> list[sa.Column[int]]:
    return [sa.Column(name, sa.Integer, nullable=False) for name in names]


def texts(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, nullable=False) for name in names]


def paths(*names: str) -> list[sa.Column[str]]:
    return [sa.Column(name, sa.Text, sa.ForeignKey("dyck_path.word"), nullable=False) for name in names]


def table(name: str, key: list[str], *parts: Any, check: str | None = None) -> None:
    checks = [sa.CheckConstraint(check, name=f"ck_{name}")] if check else []
    op.create_table(name, *parts, sa.PrimaryKeyConstraint(*key), *checks, sqlite_with_rowid=key == ["id"])


def upgrade() -> None:
    op.execute("PRAGMA application_id = 1148805995")  # "Dyck"
    table(
        "dyck_path",
        ["id"],
        *integers("id", "n"),
        *texts("word", "tree"),
        *integers("area", "height", "peaks", "returns", "bounce", "dinv", "maj", "extensions"),
        sa.UniqueConstraint("word"),
        check="length(word) = 2 * n",
    )
    table(
        "chord",
        ["path", "position"],
        *paths("path"),
        *integers("position", "left_step", "right_step", "length", "depth"),
        sa.Column("parent", sa.Integer),
        sa.ForeignKeyConstraint(["path", "parent"], ["chord.path", "chord.position"]),
        check="left_step < right_step",
    )
    table(
        "linear_extension",
        ["id"],
        *integers("id", "n"),
        *paths("path"),
        *texts("growth", "sigma", "preorder"),
        *integers("inv", "des", "maj", "mad"),
        check="inv >= 0 AND des >= 0 AND maj >= 0 AND mad >= 0",
    )
    table(
        "tiling",
        ["id"],
        *integers("id", "n"),
        *paths("lower_path", "upper_path"),
        *texts("labels"),
        *integers("area", "tiles", "art", "dis"),
        check="area >= 0 AND tiles >= 0 AND art >= 0 AND dis >= 0",
    )
    table(
        "matching",
        ["id"],
        *integers("id", "n"),
        *paths("shape"),
        *texts("pairs", "min_word"),
        *integers("nestings", "crossings", "des"),
        check="nestings >= 0 AND crossings >= 0 AND des >= 0",
    )
    table("bijection", ["name"], *texts("name", "source", "target", "carries", "definition"))
    table(
        "edge",
        ["source_id", "bijection"],
        sa.Column("bijection", sa.Text, sa.ForeignKey("bijection.name"), nullable=False),
        sa.Column("source_id", sa.Integer, sa.ForeignKey("linear_extension.id"), nullable=False),
        *integers("target_id"),
    )
    table(
        "statistic",
        ["family", "name"],
        *texts("family", "name", "definition"),
        sa.Column("through_order", sa.Integer),
        sa.Column("paths", sa.Text),
    )
    op.create_table(
        "coverage",
        *integers("n"),
        sa.Column("path", sa.Text, sa.ForeignKey("dyck_path.word"), unique=True),
        *integers("objects"),
    )
    op.create_index("ix_coverage_order", "coverage", ["n"], unique=True, sqlite_where=sa.text("path IS NULL"))

    for family, statistics in {
        "linear_extension": ["inv", "des", "maj", "mad"],
        "tiling": ["art", "tiles", "dis", "area"],
        "matching": ["nestings", "crossings", "des"],
    }.items():
        table(f"{family}_counts", ["n", *statistics], *integers("n", *statistics, "objects"))
        op.create_index(f"ix_{family}_statistics", family, ["n", *statistics])
    for family, column in [
        ("dyck_path", "n"),
        ("dyck_path", "tree"),
        ("linear_extension", "path"),
        ("tiling", "lower_path"),
        ("tiling", "upper_path"),
        ("matching", "shape"),
    ]:
        op.create_index(f"ix_{family}_{column}", family, [column])
    op.create_index("ix_edge_target", "edge", ["target_id", "bijection"], unique=True)
    op.execute(CORRESPONDENCE)
