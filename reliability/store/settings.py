"""Each product's settings."""

from reliability.domain.errors import StaleEditError
from reliability.domain.settings import ProductSettings
from reliability.store.workspace import Workspace

_COLUMNS = tuple(ProductSettings.model_fields)


def product_settings(workspace: Workspace, product: str) -> ProductSettings:
    with workspace.read() as database:
        stored = database.records(
            ProductSettings,
            f"SELECT {', '.join(_COLUMNS)} FROM product_settings WHERE product_key = lower($product)",
            product=product.strip(),
        )
    return stored[0] if stored else ProductSettings()


def save_product_settings(
    workspace: Workspace, product: str, settings: ProductSettings, *, replacing: ProductSettings | None = None
) -> None:
    """Store a product's settings. Given ``replacing``, refuse unless those are still the stored ones."""
    with workspace.write() as database:
        if replacing not in (None, product_settings(workspace, product)):
            raise StaleEditError(
                f"The settings of {product} were changed elsewhere after you opened them, so yours were "
                "not saved. Look at them as they are now, then make the edit again."
            )
        database.execute(
            f"""INSERT OR REPLACE INTO product_settings (product_key, {", ".join(_COLUMNS)})
            VALUES (lower($product), {", ".join(f"${column}" for column in _COLUMNS)})""",
            product=product.strip(),
            **dict(settings),
        )
