"""The tables as SQLAlchemy models. The migrations create them; `alembic check` holds the two together.

Relationships to one row load in batches along with the query, so following them costs no query per row.
"""

from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    CheckConstraint,
    Column,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Integer,
    PrimaryKeyConstraint,
    Table,
    Text,
    text,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, Relationship, mapped_column, relationship

from catalogue.combinatorics import extension, matching, path, tiling
from catalogue.combinatorics.families import FAMILIES

Id = Annotated[int, mapped_column(primary_key=True, autoincrement=False)]
Path = Annotated[str, mapped_column(ForeignKey("dyck_path.word"), index=True)]
WITHOUT_ROWID = {"sqlite_with_rowid": False}


class Base(DeclarativeBase):
    type_annotation_map: ClassVar[dict[Any, Any]] = {str: Text}

    def __repr__(self) -> str:
        cells = (f"{c.name}={vars(self)[c.name]!r}" for c in self.__table__.columns if c.name in vars(self))
        return f"{type(self).__name__}({', '.join(cells)})"


class _Labelled:
    __tablename__: str

    id: Mapped[Id] = mapped_column(sort_order=-2)
    n: Mapped[int] = mapped_column(sort_order=-1)

    @property
    def label(self) -> str:
        """The family's letter and the id, such as T58."""
        return f"{FAMILIES[self.__tablename__].letter}{self.id}"

    def _value(self) -> Any:
        family = FAMILIES[self.__tablename__]
        return family.from_row({name: getattr(self, name) for name in family.columns})


def _path(column: str) -> Relationship["DyckPath"]:
    return relationship(foreign_keys=column, viewonly=True, lazy="selectin")


def _rows(column: str) -> Relationship[Any]:
    return relationship(foreign_keys=column, order_by=f"{column.split('.')[0]}.id", viewonly=True)


def _edge(bijection: str, target: str, *, backward: bool = False) -> Relationship[Any]:
    joins = [
        f"and_(LinearExtension.id == foreign(Edge.source_id), Edge.bijection == '{bijection}')",
        f"{target}.id == foreign(Edge.target_id)",
    ]
    primary, secondary = reversed(joins) if backward else joins
    return relationship(secondary="edge", primaryjoin=primary, secondaryjoin=secondary, viewonly=True, lazy="selectin")


class DyckPath(_Labelled, Base):
    __tablename__ = "dyck_path"
    __table_args__ = (CheckConstraint("length(word) = 2 * n", "ck_dyck_path"), Index("ix_dyck_path_n", "n"))

    word: Mapped[str] = mapped_column(unique=True)
    tree: Mapped[str] = mapped_column(index=True)
    area: Mapped[int]
    height: Mapped[int]
    peaks: Mapped[int]
    returns: Mapped[int]
    bounce: Mapped[int]
    dinv: Mapped[int]
    maj: Mapped[int]
    extensions: Mapped[int]

    chords: Mapped[list["Chord"]] = relationship(order_by="Chord.position", viewonly=True)
    linear_extensions: Mapped[list["LinearExtension"]] = _rows("LinearExtension.path")
    tilings_above: Mapped[list["Tiling"]] = _rows("Tiling.lower_path")
    tilings_below: Mapped[list["Tiling"]] = _rows("Tiling.upper_path")
    matchings: Mapped[list["Matching"]] = _rows("Matching.shape")

    @property
    def value(self) -> path.DyckPath:
        """The immutable object that this row describes."""
        return path.as_path(self.word)


class Chord(Base):
    __tablename__ = "chord"
    __table_args__ = (
        ForeignKeyConstraint(["path", "parent"], ["chord.path", "chord.position"]),
        CheckConstraint("left_step < right_step", "ck_chord"),
        WITHOUT_ROWID,
    )

    path: Mapped[str] = mapped_column(ForeignKey("dyck_path.word"), primary_key=True)
    position: Mapped[int] = mapped_column(primary_key=True)
    left_step: Mapped[int]
    right_step: Mapped[int]
    length: Mapped[int]
    depth: Mapped[int]
    parent: Mapped[int | None]

    dyck_path: Mapped[DyckPath] = _path("Chord.path")


class LinearExtension(_Labelled, Base):
    __tablename__ = "linear_extension"
    __table_args__ = (
        CheckConstraint("inv >= 0 AND des >= 0 AND maj >= 0 AND mad >= 0", "ck_linear_extension"),
        Index("ix_linear_extension_statistics", "n", "inv", "des", "maj", "mad"),
    )

    path: Mapped[Path]
    growth: Mapped[str]
    sigma: Mapped[str]
    preorder: Mapped[str]
    inv: Mapped[int]
    des: Mapped[int]
    maj: Mapped[int]
    mad: Mapped[int]

    dyck_path: Mapped[DyckPath] = _path("LinearExtension.path")
    dts_tiling: Mapped["Tiling"] = _edge("dts", "Tiling")
    dtr_tiling: Mapped["Tiling"] = _edge("dtr", "Tiling")
    matching: Mapped["Matching"] = _edge("match", "Matching")

    @property
    def value(self) -> extension.LinearExtension:
        """The immutable object that this row describes."""
        value: extension.LinearExtension = self._value()
        return value


class Tiling(_Labelled, Base):
    __tablename__ = "tiling"
    __table_args__ = (
        CheckConstraint("area >= 0 AND tiles >= 0 AND art >= 0 AND dis >= 0", "ck_tiling"),
        Index("ix_tiling_statistics", "n", "art", "tiles", "dis", "area"),
    )

    lower_path: Mapped[Path]
    upper_path: Mapped[Path]
    labels: Mapped[str]
    area: Mapped[int]
    tiles: Mapped[int]
    art: Mapped[int]
    dis: Mapped[int]

    lower: Mapped[DyckPath] = _path("Tiling.lower_path")
    upper: Mapped[DyckPath] = _path("Tiling.upper_path")
    dts_extension: Mapped[LinearExtension] = _edge("dts", "Tiling", backward=True)
    dtr_extension: Mapped[LinearExtension] = _edge("dtr", "Tiling", backward=True)

    @property
    def value(self) -> tiling.Tiling:
        """The immutable object that this row describes."""
        value: tiling.Tiling = self._value()
        return value


class Matching(_Labelled, Base):
    __tablename__ = "matching"
    __table_args__ = (
        CheckConstraint("nestings >= 0 AND crossings >= 0 AND des >= 0", "ck_matching"),
        Index("ix_matching_statistics", "n", "nestings", "crossings", "des"),
    )

    shape: Mapped[Path]
    pairs: Mapped[str]
    min_word: Mapped[str]
    nestings: Mapped[int]
    crossings: Mapped[int]
    des: Mapped[int]

    dyck_path: Mapped[DyckPath] = _path("Matching.shape")
    extension: Mapped[LinearExtension] = _edge("match", "Matching", backward=True)

    @property
    def value(self) -> matching.Matching:
        """The immutable object that this row describes."""
        value: matching.Matching = self._value()
        return value


class Bijection(Base):
    __tablename__ = "bijection"
    __table_args__ = WITHOUT_ROWID

    name: Mapped[str] = mapped_column(primary_key=True)
    source: Mapped[str]
    target: Mapped[str]
    carries: Mapped[str]
    definition: Mapped[str]


class Edge(Base):
    """The target is a row of the table that `bijection.target` names, so it can have no foreign key."""

    __tablename__ = "edge"
    __table_args__ = (
        # With the source first, a build only appends.
        PrimaryKeyConstraint("source_id", "bijection"),
        Index("ix_edge_target", "target_id", "bijection", unique=True),
        WITHOUT_ROWID,
    )

    bijection: Mapped[str] = mapped_column(ForeignKey("bijection.name"))
    source_id: Mapped[int] = mapped_column(ForeignKey("linear_extension.id"))
    target_id: Mapped[int]


class Statistic(Base):
    """`through_order` and `paths` say what a user's own statistic covers. A built-in one has neither."""

    __tablename__ = "statistic"
    __table_args__ = WITHOUT_ROWID

    family: Mapped[str] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(primary_key=True)
    definition: Mapped[str]
    through_order: Mapped[int | None]
    paths: Mapped[str | None]


class Coverage(Base):
    """A complete order, or with `path`, everything over one lower path of that order."""

    __tablename__ = "coverage"
    __table_args__ = (Index("ix_coverage_order", "n", unique=True, sqlite_where=text("path IS NULL")),)
    __mapper_args__ = {"primary_key": ["n", "path"]}  # noqa: RUF012

    n: Mapped[int]
    path: Mapped[str | None] = mapped_column(ForeignKey("dyck_path.word"), unique=True)
    objects: Mapped[int]


def _counts(name: str, *statistics: str) -> Table:
    key = [Column(column, Integer, primary_key=True) for column in ("n", *statistics)]
    objects = Column("objects", Integer, nullable=False)
    return Table(name, Base.metadata, *key, objects, sqlite_with_rowid=False)


_counts("linear_extension_counts", "inv", "des", "maj", "mad")
_counts("tiling_counts", "art", "tiles", "dis", "area")
_counts("matching_counts", "nestings", "crossings", "des")
