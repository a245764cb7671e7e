#include "reports/questions/questions.h"

Sheet *question_ask(Question question, Store *store, const Query *query, GError **error)
{
    store_begin(store, false);
    g_autoptr(Sheet) sheet = question(store, query, error);
    if (sheet)
        sheet->simulated = store_is_simulated(store);
    return store_end(store, sheet != NULL, error) ? g_steal_pointer(&sheet) : NULL;
}
