/* The card on which QA signs for one action, with a reason, a name and that person's PIN. */
#ifndef STATION_UI_QA_QA_CARD_H
#define STATION_UI_QA_QA_CARD_H

#include "station/lot/qa_actions.h"

#define QA_NAME_LISTS 2

typedef struct QaRequest QaRequest;

/* Carries out a signed request, on QUEUE_DATABASE. It returns false with `error` set on failure. */
typedef bool (*QaAction)(const QaSignature *qa, QaRequest *request, GError **error);

struct QaRequest {
    /* The caller describes the card. The title and the labels are translated already. */
    const char *title;
    const char *const *choices; /* A list of decisions in English that ends in NULL, or NULL. */
    const char *extra_label;    /* The label of one more text field, or NULL. */
    /* The card shows a list of `names` for each label that is not NULL. The names end in NULL. */
    const char *name_labels[QA_NAME_LISTS];
    const char *const *names;
    bool translates_names;

    QaAction action;
    void (*on_done)(void); /* It is called on the main loop after the action has succeeded. */

    /* The card does not read these. They tell the action what to work on. */
    Lot lot;
    uint32_t sample, attempt;
    int64_t run_id;

    /* The card fills these in for the action. */
    int choice; /* An index into `choices`. */
    char extra_text[RECORD_TEXT];
    char chosen_names[QA_NAME_LISTS][RECORD_TEXT]; /* They are not translated. */
};

/* Connects the card's widgets. Call it once. */
void qa_card_init(void);

/* Shows the card for a copy of the request. `subject` says what QA signs for. The request's texts
 * and lists need to last only during this call. If signing fails, the card says why and stays open.
 * If the database fails or has no QA account, this shows a notice in place of the card. */
void qa_card_ask(const QaRequest *request, const char *subject);

/* Selects the person whose badge was scanned, or says on the card that this person is not in QA. */
void qa_card_choose_signer(const char *name);

#endif
